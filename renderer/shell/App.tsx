import { Box, CssBaseline, ThemeProvider, useMediaQuery } from '@mui/material';
import { lazy, Suspense, useMemo, type ReactElement } from 'react';
import { Gallery } from '../gallery/Gallery';
import { useApp } from '../state/app';
import { Boundary } from './Boundary';
import { DropTarget } from './DropTarget';
import { Messages } from './Messages';
import { Sidebar } from './Sidebar';
import { themeFor } from './theme';

const Wizard = lazy(() => import('../wizard/Wizard'));
const RunScreen = lazy(() => import('../run/RunScreen'));
const StudyScreen = lazy(() => import('../study/StudyScreen'));
const Links = lazy(() => import('../study/Links'));
const Manual = lazy(() => import('../manual/Manual'));
const Verification = lazy(() => import('../verification/Verification'));

function CurrentScreen(): ReactElement {
  const screen = useApp((state) => state.screen);
  const { runs, studies, key } = useApp((state) => state.project);
  const run = runs.find(({ id }) => screen.kind === 'run' && id === screen.id);
  const study = studies.find(({ id }) => screen.kind === 'study' && id === screen.id);
  const content = (): ReactElement => {
    if (screen.kind === 'setup') return <Wizard />;
    if (screen.kind === 'links') return <Links />;
    if (screen.kind === 'manual') return <Manual page={screen.page} />;
    if (screen.kind === 'verification') return <Verification model={screen.model} />;
    if (study) return <StudyScreen entry={study} />;
    return run ? <RunScreen entry={run} /> : <Gallery />;
  };
  return (
    <Boundary key={`${key} ${JSON.stringify(screen)}`}>
      <Suspense>{content()}</Suspense>
    </Boundary>
  );
}

export function App(): ReactElement {
  const choice = useApp((state) => state.preferences.theme);
  const system = useMediaQuery('(prefers-color-scheme: dark)', { noSsr: true }) ? 'dark' : 'light';
  const mode = choice === 'system' ? system : choice;
  const theme = useMemo(() => themeFor(mode), [mode]);
  return (
    <ThemeProvider theme={theme}>
      <CssBaseline enableColorScheme />
      <Box sx={{ display: 'flex', height: '100%' }}>
        <Sidebar />
        <Box component="main" sx={{ flex: 1, minWidth: 0, display: 'flex', flexDirection: 'column' }}>
          <CurrentScreen />
        </Box>
      </Box>
      <DropTarget />
      <Messages />
    </ThemeProvider>
  );
}
