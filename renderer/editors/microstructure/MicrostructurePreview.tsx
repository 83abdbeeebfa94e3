import {
  Alert,
  Box,
  Button,
  LinearProgress,
  ToggleButton,
  ToggleButtonGroup,
  Typography,
} from '@mui/material';
import { useMemo, useState, type ReactElement } from 'react';
import { useApp } from '../../state/app';
import { DatasetPanel } from '../../views/field/DatasetPanel';
import { useWizard } from '../../wizard/context';
import { StatisticsPanel } from './StatisticsPanel';

const FILL = { flex: 1 };

function Reading(): ReactElement | null {
  const { reading } = useWizard();
  const fraction = useApp((state) => state.reading);
  if (!reading.halted && fraction === undefined) return null;
  return (
    <Box
      sx={{
        display: 'flex',
        alignItems: 'center',
        gap: 1.5,
        px: 1.5,
        py: 0.5,
        borderTop: 1,
        borderColor: 'divider',
      }}
    >
      <Typography variant="caption">
        {reading.halted ? 'Reading was cancelled.' : 'Reading the file…'}
      </Typography>
      <LinearProgress
        aria-label="Reading the file"
        variant="determinate"
        value={100 * (fraction ?? 0)}
        sx={FILL}
      />
      <Button onClick={() => reading.setHalted(!reading.halted)}>
        {reading.halted ? 'Read again' : 'Cancel'}
      </Button>
    </Box>
  );
}

export function MicrostructurePreview(): ReactElement {
  const { microstructure, symmetries } = useWizard();
  const { value: preview, error, loading } = microstructure;
  const [wanted, setView] = useState('');
  const views = [
    preview?.original ? 'Prepared' : 'Maps',
    ...(preview?.original ? ['Original'] : []),
    ...(preview?.statistics ? ['Statistics'] : []),
  ];
  const view = views.includes(wanted) ? wanted : views[0];
  const source = view === 'Original' ? preview?.original : preview;
  // As text, so that the picture is redrawn only when a symmetry changes.
  const assigned = symmetries.join();
  const dataset = useMemo(() => {
    if (!source) return undefined;
    const { domain } = source.dataset;
    const phases = domain.phases?.map(({ name, symmetry }, index) => ({
      name,
      symmetry: symmetry === 'unknown' ? assigned.split(',')[index] || 'cubic' : symmetry,
    }));
    return { ...source.dataset, domain: { ...domain, phases } };
  }, [source, assigned]);

  const lead = views.length > 1 && (
    <ToggleButtonGroup
      exclusive
      color="primary"
      aria-label="Show"
      value={view}
      onChange={(_, next: string | null) => setView(next ?? view)}
    >
      {views.map((name) => (
        <ToggleButton key={name} value={name}>
          {name}
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  );
  if (view === 'Statistics' && preview?.statistics)
    return (
      <StatisticsPanel
        statistics={preview.statistics}
        flat={preview.flat}
        lead={lead}
        sx={{ ...FILL, opacity: loading ? 0.5 : 1 }}
      />
    );
  // An image's orientations are random, so it opens on what was made of its pixels.
  const segmented = preview?.segmentation?.settings.segmentation;
  return (
    <DatasetPanel
      label="Microstructure preview"
      subject="preview"
      {...{ dataset, loading, lead }}
      stride={source?.stride}
      first={segmented && (segmented === 'grains' ? 'grain' : 'phase')}
      placeholder={error ?? 'Building the microstructure…'}
      footer={
        <>
          {preview?.obstacle && (
            <Alert severity="warning" square sx={{ flexShrink: 0, overflowWrap: 'anywhere' }}>
              Shown for inspection only: {preview.obstacle}
            </Alert>
          )}
          <Reading />
        </>
      }
      sx={FILL}
    />
  );
}
