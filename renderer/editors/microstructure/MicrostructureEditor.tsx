import ExpandMore from '@mui/icons-material/ExpandMore';
import type { ReactElement } from 'react';
import type { MapFormat, MicrostructurePreview } from '../../../main/ipc/data';
import { Facts } from '../../components/Facts';
import { MenuButton } from '../../components/MenuButton';
import { Notes } from '../../components/Notes';
import { FormContext, useForm, type FieldProps } from '../../forms/context';
import { Heading, Section } from '../../forms/Field';
import { asObject, type Schema } from '../../forms/schema';
import { announceWritten, attemptSlow } from '../../state/app';
import { call } from '../../state/bridge';
import { useWizard } from '../../wizard/context';
import { FileTaker } from '../FileEditor';
import { FrameAxes } from './FrameAxes';
import { Threshold } from './Threshold';

const EXPORTS: Record<MapFormat, [label: string, detail: string]> = {
  vti: ['Grid as .vti…', 'For ParaView, and for DAMASK with its material.yaml'],
  ang: ['Map as .ang…', 'In EDAX’s usual frame; one file for each section'],
  ctf: ['Map as .ctf…', 'In Oxford’s usual frame'],
  csv: ['Table as CSV…', 'Position, Bunge angles, phase and grain of each voxel'],
};

/** Changes one field in every alternative that has it. */
function withField(union: Schema, key: string, change: (field: Schema) => Schema): Schema {
  const oneOf = union.oneOf?.map((option) => {
    const field = option.properties?.[key];
    return field ? { ...option, properties: { ...option.properties, [key]: change(field) } } : option;
  });
  return { ...union, oneOf };
}

/** Offers the file's own phases and quality maps where a step names one, and an image's choices in place of a scan's. */
function fittedTo(schema: Schema, { original, dataset, segmentation }: MicrostructurePreview): Schema {
  const { domain, fields } = original?.dataset ?? dataset;
  const maps = fields
    .filter(({ output }) => output.kind === 'scalar')
    .map(({ output }) => [output.name, output.label]);
  const phases = domain.phases?.map(({ name }) => [name, name]) ?? [];
  const among =
    (names: string[][]) =>
    (field: Schema): Schema => ({
      ...field,
      description: undefined,
      enum: names.map(([name]) => name),
      labels: Object.fromEntries(names),
    });
  const named = withField(schema, 'operations', (steps) => ({
    ...steps,
    items: withField(withField(steps.items || {}, 'field', among(maps)), 'name', among(phases)),
  }));
  if (!segmentation) return named;
  return withField(
    withField(named, 'image', (field) => ({ ...field, title: 'Image settings', advanced: false })),
    'frame',
    (field) => ({ ...field, advanced: true }),
  );
}

export function MicrostructureEditor(props: FieldProps): ReactElement {
  const { schema, value = null, path } = props;
  const form = useForm();
  const { microstructure, materials, adopt } = useWizard();
  const preview = microstructure.value;
  const known = preview ?? microstructure.last;
  const { frame, segmentation, obstacle } = known ?? {};
  const image = asObject(asObject(value).image);
  const level = typeof image.level === 'number' ? image.level : undefined;
  const after = {
    [[...path, 'frame'].join()]: frame && <FrameAxes frame={frame} />,
    [[...path, 'image', 'level'].join()]: segmentation && (
      <Threshold
        {...{ segmentation, level }}
        onChange={(next) => form.set([...path, 'image'], { ...image, level: next })}
      />
    ),
  };
  const exports = (Object.keys(EXPORTS) as MapFormat[]).map((format) => ({
    label: EXPORTS[format][0],
    detail: EXPORTS[format][1],
    act: () =>
      attemptSlow('Exporting…', 'The export failed', async (signal) =>
        announceWritten(await call('export:microstructure', { geometry: value, materials, format }, signal)),
      ),
  }));
  return (
    <>
      <FileTaker value={adopt && { path: [...path, 'path'], take: adopt }}>
        <FormContext value={{ ...form, after }}>
          <Section {...props} schema={known ? fittedTo(schema, known) : schema} />
        </FormContext>
      </FileTaker>
      {preview && (
        <div style={{ opacity: microstructure.loading ? 0.5 : 1 }}>
          <Heading schema={{ title: obstacle ? 'What is shown' : 'What will be simulated' }} />
          <Facts facts={preview.facts} />
          <MenuButton
            variant="outlined"
            endIcon={<ExpandMore />}
            entries={exports}
            disabled={Boolean(obstacle)}
            sx={{ mt: 1 }}
          >
            Export the microstructure
          </MenuButton>
          <Notes severity="warning" title="About this microstructure" lines={preview.warnings} />
        </div>
      )}
    </>
  );
}
