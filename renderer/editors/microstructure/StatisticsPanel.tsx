import { Typography, type SxProps } from '@mui/material';
import { useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { formatNumber } from '../../../engine/format';
import type { Histogram } from '../../../engine/microstructure/histogram';
import type { Statistics } from '../../../engine/microstructure/statistics';
import { Choice, optionsOf } from '../../components/Choice';
import { Panel, Placeholder } from '../../components/Panel';
import { ExportMenu } from '../../views/ExportMenu';
import type { Figure } from '../../views/figure';
import { Plot, titled, type Chart } from '../../views/plot/Plot';

interface Distribution {
  histogram: Histogram;
  titles: [string, string];
  note: string;
}

function distributionsOf(
  { grains, diameter, misorientation }: Statistics,
  flat: boolean,
): Record<string, Distribution> {
  const [extent, body] = flat ? ['area', 'circle'] : ['volume', 'sphere'];
  const [mean, median, weighted] = [diameter.mean, diameter.median, diameter.meanByVolume].map(
    (value) => `${formatNumber(value, 3)} µm`,
  );
  const across = `Diameter of the equal ${body} (µm)`;
  const note = `${grains} grains: mean ${mean}, median ${median}, mean by ${extent} ${weighted}. Grains that an edge cuts count as they are.`;
  return {
    [`Grain size by ${extent}`]: {
      histogram: diameter.byVolume,
      titles: [across, `Share of the ${extent} (%)`],
      note,
    },
    'Grain size by number': {
      histogram: diameter.byNumber,
      titles: [across, 'Share of the grains (%)'],
      note,
    },
    Misorientation: {
      histogram: misorientation,
      titles: ['Misorientation angle (°)', 'Share of the boundaries (%)'],
      note: 'Counted over the voxel faces between grains of one phase.',
    },
  };
}

/** `flat` is a single section, whose grains have areas. */
export function StatisticsPanel({
  statistics,
  flat,
  lead,
  sx,
}: {
  statistics: Statistics;
  flat: boolean;
  lead: ReactNode;
  sx: SxProps;
}): ReactElement {
  const figure = useRef<Figure>(null);
  const [wanted, setName] = useState('');
  const all = useMemo(() => distributionsOf(statistics, flat), [statistics, flat]);
  const names = Object.keys(all);
  const name = names.includes(wanted) ? wanted : names[0];
  const { histogram, titles, note } = all[name];
  const rows = useMemo(() => {
    const { edges, counts } = histogram;
    const total = counts.reduce((sum, count) => sum + count, 0);
    return total > 0
      ? counts.map((count, bin) => [(edges[bin] + edges[bin + 1]) / 2, (100 * count) / total])
      : [];
  }, [histogram]);
  const chart = useMemo(
    (): Chart => ({
      data: [{ type: 'bar', x: rows.map(([x]) => x), y: rows.map(([, y]) => y) }],
      layout: { bargap: 0.06, xaxis: titled(titles[0]), yaxis: titled(titles[1]) },
    }),
    [rows, titles],
  );
  const header = (
    <>
      {lead}
      <Choice
        label="Distribution"
        value={name}
        options={optionsOf(Object.fromEntries(names.map((own) => [own, own])))}
        onChange={setName}
      />
    </>
  );
  return (
    <Panel
      label="Microstructure statistics"
      {...{ header, sx }}
      actions={<ExportMenu name={name} figure={figure} rows={() => [titles, ...rows]} />}
    >
      {rows.length > 0 ? (
        <Plot label={name} chart={chart} ref={figure} />
      ) : (
        <Placeholder>There is nothing to count.</Placeholder>
      )}
      <Typography variant="caption" color="textSecondary" sx={{ px: 1.5, py: 0.5 }}>
        {note}
      </Typography>
    </Panel>
  );
}
