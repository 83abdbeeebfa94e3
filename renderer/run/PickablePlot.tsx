import { Box, Button } from '@mui/material';
import { useState, type ReactElement, type Ref } from 'react';
import type { PlotPick } from '../../engine/declaration/outputs';
import { withValue, type Value } from '../forms/schema';
import { attempt } from '../state/app';
import { call } from '../state/bridge';
import { replaceDraft } from '../state/drafts';
import type { Figure } from '../views/figure';
import { Plot, type Chart } from '../views/plot/Plot';

/** The run's own set-up, moved to the picked point, in the wizard. */
function setUpAt(id: string, { x = [], y = [], also = {} }: PlotPick, point: [number, number]): void {
  attempt(async () => {
    const draft = await call('run:setup', { id });
    const picked = [x, y].flatMap((paths, axis) =>
      paths.map((path): [string, Value] => [path, Number(point[axis].toPrecision(3))]),
    );
    const parameters = [...Object.entries(also), ...picked].reduce<Value>(
      (root, [path, value]) =>
        withValue(
          root,
          path.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key)),
          value,
        ),
      draft.parameters,
    );
    replaceDraft({ ...draft, parameters: parameters ?? {} });
  });
}

interface Props {
  runId: string;
  pick: PlotPick | undefined;
  label: string;
  chart: Chart;
  ref?: Ref<Figure>;
}

/** A plot of a run. Where the model offers it, a point on it sets up another run. */
export function PickablePlot({ runId, pick, ...plot }: Props): ReactElement {
  const [picking, setPicking] = useState(false);
  return (
    <>
      <Plot {...plot} onPick={pick && picking ? (point) => setUpAt(runId, pick, point) : undefined} />
      {pick && (
        <Box sx={{ px: 1.5, pb: 1 }}>
          <Button
            size="small"
            variant={picking ? 'contained' : 'outlined'}
            onClick={() => setPicking(!picking)}
          >
            {picking ? 'Click a point on the plot, or here to cancel' : pick.label}
          </Button>
        </Box>
      )}
    </>
  );
}
