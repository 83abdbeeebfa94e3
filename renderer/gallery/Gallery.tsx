import DescriptionOutlined from '@mui/icons-material/DescriptionOutlined';
import ExpandMore from '@mui/icons-material/ExpandMore';
import MenuBookOutlined from '@mui/icons-material/MenuBookOutlined';
import PlayArrow from '@mui/icons-material/PlayArrow';
import Search from '@mui/icons-material/Search';
import UploadFileOutlined from '@mui/icons-material/UploadFileOutlined';
import {
  Box,
  Button,
  ButtonBase,
  ListItemButton,
  OutlinedInput,
  Paper,
  Skeleton,
  Typography,
} from '@mui/material';
import { useEffect, useState, type ReactElement } from 'react';
import type { ModelCard } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { MenuButton } from '../components/MenuButton';
import { browseFiles, openPreset, openProject, runExample } from '../state/actions';
import { baseName, show, useApp } from '../state/app';
import { openReadyStudy } from '../state/studies';

const mentions = (words: string[], ...texts: string[]): boolean =>
  words.every((word) => texts.join(' ').toLowerCase().includes(word));

const examplesFor = (words: string[], { presets }: ModelCard): ModelCard['presets'] =>
  presets.filter(
    ({ name, title, description }) => words.length > 0 && mentions(words, name, title, description),
  );

/** `words` are those searched for. The examples that mention them are offered on the card. */
function Card({ model, words }: { model: ModelCard; words: string[] }): ReactElement {
  const [pictured, setPictured] = useState(true);
  const presets = model.presets.map(({ name, title, description }) => ({
    label: title,
    detail: description,
    act: () => openPreset(model.id, name),
  }));
  const studies = model.studies.map(({ name, title, description }, index) => ({
    label: `Study: ${title}`,
    detail: description,
    divided: index === 0,
    act: () => openReadyStudy(model.id, name),
  }));
  return (
    <Paper
      component="article"
      aria-label={model.title}
      variant="outlined"
      sx={{ display: 'flex', overflow: 'hidden', minHeight: 176 }}
    >
      <Box sx={{ flex: '0 0 168px', display: 'grid', placeItems: 'center', bgcolor: 'action.hover' }}>
        <img
          alt=""
          src={pictured ? `gallery/${model.id}.png` : 'icons/icon.svg'}
          onError={() => setPictured(false)}
          style={pictured ? { width: 156, height: 156, objectFit: 'contain' } : { width: 56, opacity: 0.35 }}
        />
      </Box>
      <Box sx={{ p: 1.75, flex: 1, display: 'flex', flexDirection: 'column', gap: 0.5, minWidth: 0 }}>
        <Typography variant="subtitle1" component="h3">
          {model.title}
        </Typography>
        <Typography color="textSecondary">{model.summary}</Typography>
        <Box sx={{ display: 'flex', alignItems: 'center', justifyContent: 'space-between', my: -0.5 }}>
          <Typography variant="caption" color="textSecondary" noWrap title={model.citation}>
            {model.citation}
          </Typography>
          <Action
            label="Method and limits"
            onClick={() => show({ kind: 'manual', page: `models/${model.id}.md` })}
          >
            <MenuBookOutlined />
          </Action>
        </Box>
        {examplesFor(words, model).map(({ name, title, description }) => (
          <Button
            key={name}
            title={description}
            onClick={() => openPreset(model.id, name)}
            sx={{ justifyContent: 'flex-start', textAlign: 'left', ml: -0.75 }}
          >
            Example: {title}
          </Button>
        ))}
        <Box sx={{ display: 'flex', flexWrap: 'wrap', gap: 1, mt: 'auto', pt: 1 }}>
          <Button variant="contained" onClick={() => openPreset(model.id)}>
            Set up
          </Button>
          <Button variant="outlined" startIcon={<PlayArrow />} onClick={() => runExample(model.id)}>
            Run example
          </Button>
          <MenuButton entries={[...presets, ...studies]} endIcon={<ExpandMore />}>
            Presets
          </MenuButton>
        </Box>
      </Box>
    </Paper>
  );
}

function Recent(): ReactElement {
  const recent = useApp((state) => state.preferences.recent);
  return (
    <Paper component="section" aria-label="Recent projects" variant="outlined" sx={{ p: 1, minWidth: 0 }}>
      <Box sx={{ display: 'flex', alignItems: 'center', justifyContent: 'space-between', pl: 1 }}>
        <Typography variant="subtitle2" component="h2">
          Recent projects
        </Typography>
        <Button onClick={() => openProject()}>Open…</Button>
      </Box>
      {recent.length === 0 && (
        <Typography color="textSecondary" sx={{ p: 1 }}>
          Projects that you save appear here.
        </Typography>
      )}
      {recent.slice(0, 4).map((file) => (
        <ListItemButton
          key={file}
          title={file}
          onClick={() => openProject(file)}
          sx={{ borderRadius: 1, gap: 1, px: 1, py: 0.5 }}
        >
          <DescriptionOutlined color="action" />
          <Typography noWrap sx={{ flex: '0 0 auto', maxWidth: '65%' }}>
            {baseName(file)}
          </Typography>
          <Typography variant="caption" color="textSecondary" noWrap>
            {file.slice(0, -baseName(file).length - 1)}
          </Typography>
        </ListItemButton>
      ))}
    </Paper>
  );
}

export function Gallery(): ReactElement {
  const [search, setSearch] = useState('');
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const models = useApp((state) => state.models)?.filter(
    (model) =>
      mentions(words, model.id, model.title, model.question, model.summary, model.citation) ||
      examplesFor(words, model).length > 0,
  );
  const questions = [...new Set(models?.map(({ question }) => question))];
  const usable = models !== undefined;
  // For the benchmark of the app's start.
  useEffect(() => void (usable && requestAnimationFrame(() => performance.mark('gallery'))), [usable]);
  return (
    <Box sx={{ overflowY: 'auto', px: 3, py: 2.5 }}>
      <Box sx={{ maxWidth: 1400, mx: 'auto' }}>
        <Typography variant="h5" component="h1">
          What do you want to find out?
        </Typography>
        <Typography color="textSecondary">
          Bring a measured microstructure, or start from a model’s example.
        </Typography>
        <Box sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2, mt: 2 }}>
          <ButtonBase
            onClick={browseFiles}
            sx={{
              flexDirection: 'column',
              gap: 0.5,
              p: 2.5,
              borderRadius: 1,
              border: '1.5px dashed',
              borderColor: 'text.disabled',
              '&:hover': { bgcolor: 'action.hover', borderColor: 'primary.main' },
            }}
          >
            <UploadFileOutlined color="primary" sx={{ fontSize: 30 }} />
            <Typography variant="subtitle1" component="span">
              Drop an EBSD map here, or browse
            </Typography>
            <Typography variant="caption" color="textSecondary">
              Maps such as .ang and .ctf, voxel grids such as .vti, case files and projects
            </Typography>
          </ButtonBase>
          <Recent />
        </Box>
        <OutlinedInput
          fullWidth
          type="search"
          placeholder="Search the models and their examples: fatigue, texture, voids…"
          inputProps={{ 'aria-label': 'Search' }}
          startAdornment={<Search color="action" sx={{ mx: 0.5 }} />}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          sx={{ mt: 2, bgcolor: 'background.paper' }}
        />
        {models?.length === 0 && (
          <Typography color="textSecondary" sx={{ mt: 3 }}>
            No model or example mentions all of these words.
          </Typography>
        )}
        {!models && <Skeleton variant="rounded" height={176} sx={{ mt: 7 }} />}
        {questions.map((question) => (
          <section key={question} aria-label={question}>
            <Typography variant="h6" component="h2" sx={{ mt: 3, mb: 1.25 }}>
              {question}
            </Typography>
            <Box
              sx={{ display: 'grid', gridTemplateColumns: 'repeat(auto-fill, minmax(490px, 1fr))', gap: 2 }}
            >
              {models
                ?.filter((model) => model.question === question)
                .map((model) => (
                  <Card key={model.id} model={model} words={words} />
                ))}
            </Box>
          </section>
        ))}
      </Box>
    </Box>
  );
}
