import { useMemo, type ReactElement } from 'react';
import { loadPathSchema } from '../../engine/loading/load-path';
import { previewLoad } from '../../engine/loading/preview';
import { Panel, Placeholder } from '../components/Panel';
import type { FieldProps } from '../forms/context';
import { Properties } from '../forms/Field';
import type { Value } from '../forms/schema';
import { Plot, titled, type Chart } from '../views/plot/Plot';

export function LoadPathEditor(props: FieldProps): ReactElement {
  return <Properties {...props} />;
}

/** Prescribed strains against time, with prescribed stresses dotted on a second axis. */
function loadChart(value: Value): Chart | undefined {
  const path = loadPathSchema.safeParse(value);
  if (!path.success) return undefined;
  const { time, curves } = previewLoad(path.data);
  const stressed = curves.some(({ unit }) => unit);
  return {
    data: curves.map(({ label, unit, values }) => ({
      type: 'scatter',
      mode: 'lines',
      name: label,
      x: time,
      y: values,
      yaxis: unit ? 'y2' : 'y',
      line: { dash: unit ? 'dot' : 'solid' },
    })),
    layout: {
      showlegend: true,
      xaxis: titled('Time (s)'),
      yaxis: titled('Prescribed strain'),
      ...(stressed && {
        yaxis2: { ...titled('Prescribed stress (MPa)'), overlaying: 'y', side: 'right', showgrid: false },
      }),
    },
  };
}

export function LoadPathPreview({ value }: FieldProps): ReactElement {
  const chart = useMemo(() => loadChart(value), [value]);
  return (
    <Panel label="Load path preview" sx={{ flex: 1 }}>
      {chart ? (
        <Plot label="Prescribed load" chart={chart} />
      ) : (
        <Placeholder>Correct the load path to see it here.</Placeholder>
      )}
    </Panel>
  );
}
