import { useMemo, useRef, useState, type ReactElement } from 'react';
import type { StudyChart } from '../../engine/studies/findings';
import { Choice } from '../components/Choice';
import { Panel, Placeholder } from '../components/Panel';
import { ExportMenu } from '../views/ExportMenu';
import type { Figure } from '../views/figure';
import { Plot } from '../views/plot/Plot';
import { rowsOfChart, studyChart } from './study-chart';

/** One of a study's charts, by default number `first`. */
export function ChartPanel({
  charts,
  first = 0,
  flex = 1,
}: {
  charts: StudyChart[];
  first?: number;
  flex?: number;
}): ReactElement {
  const [wanted, setWanted] = useState<string>();
  const figure = useRef<Figure>(null);
  const shown = charts.find(({ title }) => title === wanted) ?? charts.at(first);
  const chart = useMemo(() => shown && studyChart(shown), [shown]);
  if (!shown || !chart)
    return (
      <Panel label="Charts" sx={{ flex }}>
        <Placeholder>Charts appear as members complete.</Placeholder>
      </Panel>
    );
  const options = charts.map(({ title }) => ({ value: title, label: title }));
  return (
    <Panel
      label={shown.title}
      header={
        charts.length > 1 ? (
          <Choice
            label="Chart"
            value={shown.title}
            options={options}
            onChange={setWanted}
            sx={{ maxWidth: '100%' }}
          />
        ) : undefined
      }
      actions={<ExportMenu name={shown.title} figure={figure} rows={() => rowsOfChart(shown)} />}
      sx={{ flex }}
    >
      <Plot label={shown.title} chart={chart} ref={figure} />
    </Panel>
  );
}
