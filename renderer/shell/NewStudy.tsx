import Add from '@mui/icons-material/Add';
import { useCallback, type ReactElement } from 'react';
import { useLoaded } from '../components/hooks';
import { MenuButton, type MenuEntry } from '../components/MenuButton';
import { attemptSlow, show } from '../state/app';
import { call } from '../state/bridge';
import { useDraft } from '../state/drafts';
import { createStudy } from '../state/studies';

const NO_SETUP: MenuEntry = {
  label: 'Choose a model first',
  detail: 'A study calibrates or varies the set-up.',
  act: () => show({ kind: 'gallery' }),
};

const IMPORT: MenuEntry = {
  label: 'Open a study’s folder…',
  detail: 'From the command line or a cluster',
  divided: true,
  act: () =>
    attemptSlow(
      'Reading the study…',
      'The study cannot be opened',
      async () => {
        const id = await call('study:import', undefined);
        if (id) show({ kind: 'study', id });
      },
      { cancellable: false },
    ),
};

/** The studies that the set-up's model has. */
export function NewStudy(): ReactElement {
  const model = useDraft(({ history }) => history?.present.model);
  const load = useCallback(() => call('study:offers', { model: model ?? '' }), [model]);
  const { value: offers = [] } = useLoaded(model ? load : undefined);
  const entries = offers.map(({ name, title, description, ready }, index) => ({
    label: title,
    detail: description,
    divided: ready && !offers[index - 1].ready,
    act: () => createStudy(name),
  }));
  return (
    <MenuButton startIcon={<Add />} entries={[...(model ? entries : [NO_SETUP]), IMPORT]} sx={{ px: 1.25 }}>
      New study
    </MenuButton>
  );
}
