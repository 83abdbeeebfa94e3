import ArrowBack from '@mui/icons-material/ArrowBack';
import Search from '@mui/icons-material/Search';
import { Box, Button, ListItemButton, ListItemText, OutlinedInput } from '@mui/material';
import pages from 'manual-pages';
import { useCallback, useState, type ReactElement } from 'react';
import { Action } from '../components/Action';
import { Placeholder } from '../components/Panel';
import { ScreenHeader } from '../shell/ScreenHeader';
import { useRemembered } from '../state/views';
import { Page } from './Page';
import { CONTENTS, search, titleOf, type Place } from './pages';

function Found({ query, onGo }: { query: string; onGo(place: Place): void }): ReactElement {
  const found = search(pages, query);
  if (found.length === 0) return <Placeholder>No page has all of these words.</Placeholder>;
  return (
    <Box component="section" aria-label="Pages found" sx={{ overflowY: 'auto', p: 1 }}>
      {found.map((page) => (
        <ListItemButton key={page} dense onClick={() => onGo({ page })}>
          <ListItemText primary={titleOf(pages[page])} secondary={page.replace(/\.md$/, '')} />
        </ListItemButton>
      ))}
    </Box>
  );
}

/** It keeps its place while the user follows a tutorial on other screens. */
export default function Manual({ page = CONTENTS }: { page?: string }): ReactElement {
  const [trail, setTrail] = useRemembered<Place[]>(`manual ${page}`, [{ page }]);
  const [query, setQuery] = useState('');
  const go = useCallback(
    (place: Place) => {
      setTrail([...trail, place]);
      setQuery('');
    },
    [trail, setTrail],
  );
  return (
    <>
      <ScreenHeader name="Manual">
        <Action label="Back" disabled={trail.length < 2} onClick={() => setTrail(trail.slice(0, -1))}>
          <ArrowBack />
        </Action>
        <Button onClick={() => go({ page: CONTENTS })}>Contents</Button>
        <OutlinedInput
          type="search"
          placeholder="Search the manual"
          inputProps={{ 'aria-label': 'Search the manual' }}
          startAdornment={<Search color="action" sx={{ mr: 0.5 }} />}
          value={query}
          onChange={({ target }) => setQuery(target.value)}
          sx={{ width: 280 }}
        />
      </ScreenHeader>
      {query.trim() ? <Found query={query} onGo={go} /> : <Page place={trail[trail.length - 1]} onGo={go} />}
    </>
  );
}
