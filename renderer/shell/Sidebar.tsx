import DarkModeOutlined from '@mui/icons-material/DarkModeOutlined';
import FactCheckOutlined from '@mui/icons-material/FactCheckOutlined';
import FolderOpenOutlined from '@mui/icons-material/FolderOpenOutlined';
import GridView from '@mui/icons-material/GridView';
import LightModeOutlined from '@mui/icons-material/LightModeOutlined';
import LinkIcon from '@mui/icons-material/Link';
import MenuBookOutlined from '@mui/icons-material/MenuBookOutlined';
import SaveOutlined from '@mui/icons-material/SaveOutlined';
import Tune from '@mui/icons-material/Tune';
import { Box, LinearProgress, ListItemButton, Paper, Typography, useTheme } from '@mui/material';
import { type ReactElement, type ReactNode } from 'react';
import { Action } from '../components/Action';
import { PhaseIcon } from '../run/status';
import { openProject, saveProject } from '../state/actions';
import { attempt, show, useApp, type Screen } from '../state/app';
import { call } from '../state/bridge';
import { useDraft } from '../state/drafts';
import { NewStudy } from './NewStudy';
import { Settings } from './Settings';

const idOf = (screen: Screen): string | undefined => ('id' in screen ? screen.id : undefined);

function Link({ to, icon, label }: { to: Screen; icon: ReactNode; label: string }): ReactElement {
  const current = useApp(({ screen }) => screen.kind === to.kind && idOf(screen) === idOf(to));
  return (
    <ListItemButton
      selected={current}
      aria-label={label}
      aria-current={current && 'page'}
      title={label}
      onClick={() => show(to)}
      sx={{ borderRadius: 1, gap: 1, py: 0.6, px: 1, flexGrow: 0 }}
    >
      {icon}
      <Typography noWrap sx={{ fontWeight: current ? 600 : undefined }}>
        {label}
      </Typography>
    </ListItemButton>
  );
}

/** The open project: its set-up, runs and studies. */
export function Sidebar(): ReactElement {
  const { name, file, dirty, unpacked, runs, studies, links } = useApp((state) => state.project);
  const hasSetup = useDraft(({ history }) => Boolean(history));
  const dark = useTheme().palette.mode === 'dark';
  return (
    <Paper
      component="aside"
      square
      elevation={0}
      sx={{
        flex: '0 0 208px',
        minWidth: 0,
        display: 'flex',
        flexDirection: 'column',
        borderRight: 1,
        borderColor: 'divider',
      }}
    >
      <Box sx={{ display: 'flex', alignItems: 'center', gap: 1, px: 1.75, height: 52, flexShrink: 0 }}>
        <img src="icons/icon.svg" alt="" width={24} height={24} />
        <Typography variant="h6" component="span">
          Slipline
        </Typography>
      </Box>
      <Box component="nav" aria-label="Project" sx={{ flex: 1, overflowY: 'auto', px: 1 }}>
        <Link to={{ kind: 'gallery' }} icon={<GridView color="action" />} label="Gallery" />
        {hasSetup && <Link to={{ kind: 'setup' }} icon={<Tune color="action" />} label="Set-up" />}
        {links.length > 0 && <Link to={{ kind: 'links' }} icon={<LinkIcon color="action" />} label="Links" />}
        <Typography variant="overline" component="h2" sx={{ px: 1, mt: 1.5 }}>
          Runs
        </Typography>
        {runs.length === 0 && (
          <Typography variant="caption" color="textSecondary" component="p" sx={{ px: 1 }}>
            None yet.
          </Typography>
        )}
        {runs.map((run) => (
          <Link
            key={run.id}
            to={{ kind: 'run', id: run.id }}
            icon={<PhaseIcon phase={run.phase} />}
            label={run.name}
          />
        ))}
        <Typography variant="overline" component="h2" sx={{ px: 1, mt: 1.5 }}>
          Studies
        </Typography>
        {studies.map(({ id, phase, name: label }) => (
          <Link key={id} to={{ kind: 'study', id }} icon={<PhaseIcon phase={phase} />} label={label} />
        ))}
        <NewStudy />
      </Box>
      <Box sx={{ px: 1, pb: 0.5 }}>
        <Link
          to={{ kind: 'verification' }}
          icon={<FactCheckOutlined color="action" />}
          label="Verification"
        />
        <Link to={{ kind: 'manual' }} icon={<MenuBookOutlined color="action" />} label="Manual" />
      </Box>
      <Box sx={{ p: 1, borderTop: 1, borderColor: 'divider' }}>
        <Box title={file} sx={{ px: 0.75, pb: 0.5 }}>
          <Typography variant="subtitle2" component="div" noWrap>
            {name}
          </Typography>
          <Typography variant="caption" color={dirty ? 'warning' : 'textSecondary'} data-testid="save-state">
            {dirty
              ? 'Unsaved changes'
              : file
                ? 'Saved'
                : runs.length + studies.length > 0
                  ? 'Not saved'
                  : 'Empty project'}
          </Typography>
          {unpacked !== undefined && (
            <LinearProgress
              aria-label="Unpacking the project"
              title="Unpacking the project"
              variant="determinate"
              value={100 * unpacked}
            />
          )}
        </Box>
        <Box sx={{ display: 'flex' }}>
          <Action label="Open project" onClick={() => openProject()}>
            <FolderOpenOutlined />
          </Action>
          <Action label="Save project" color={dirty ? 'primary' : 'default'} onClick={() => saveProject()}>
            <SaveOutlined />
          </Action>
          <Box sx={{ flex: 1 }} />
          <Settings />
          <Action
            label={dark ? 'Light theme' : 'Dark theme'}
            onClick={() => attempt(() => call('app:theme', dark ? 'light' : 'dark'))}
          >
            {dark ? <LightModeOutlined /> : <DarkModeOutlined />}
          </Action>
        </Box>
      </Box>
    </Paper>
  );
}
