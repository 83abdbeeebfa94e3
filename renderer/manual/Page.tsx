import { Box, Link } from '@mui/material';
import pages from 'manual-pages';
import { useEffect, useMemo, useRef, type ReactElement } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { anchorOf, follow, type Place } from './pages';

const PROSE = {
  maxWidth: 900,
  mx: 'auto',
  fontSize: 14,
  lineHeight: 1.6,
  '& h1': { fontSize: 24, fontWeight: 650, mt: 0 },
  '& h2': { fontSize: 18, fontWeight: 620, mt: 3.5, mb: 1 },
  '& h3': { fontSize: 15, fontWeight: 620, mt: 2.5, mb: 0.5 },
  '& img': { maxWidth: '100%' },
  '& code': { fontSize: 12.5, bgcolor: 'action.hover', borderRadius: 0.5, px: 0.4 },
  '& pre': { bgcolor: 'action.hover', borderRadius: 1, p: 1.5, whiteSpace: 'pre-wrap' },
  '& pre code': { bgcolor: 'transparent', p: 0 },
  '& table': { borderCollapse: 'collapse', fontSize: 13, my: 1.5 },
  '& th, & td': {
    border: 1,
    borderColor: 'divider',
    px: 1.25,
    py: 0.5,
    textAlign: 'left',
    verticalAlign: 'top',
  },
} as const;

interface Props {
  place: Place;
  onGo(place: Place): void;
}

export function Page({ place, onGo }: Props): ReactElement {
  const { page } = place;
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const headings = [...(scroller.current?.querySelectorAll('h1, h2, h3, h4') ?? [])];
    const heading = headings.find(({ textContent }) => anchorOf(textContent) === place.anchor);
    if (heading) heading.scrollIntoView();
    else scroller.current?.scrollTo(0, 0);
  }, [place]);
  const components = useMemo(
    (): Components => ({
      // The app opens nothing outside itself, so any other link is plain text.
      a({ href = '', children }) {
        const target = follow(page, href);
        if (!target || !(target.page in pages)) return children;
        return (
          <Link
            href={href}
            onClick={(event) => {
              event.preventDefault();
              onGo(target);
            }}
          >
            {children}
          </Link>
        );
      },
      img: ({ src = '', alt }) => <img src={`manual/${follow(page, src)?.page}`} alt={alt} />,
    }),
    [page, onGo],
  );
  return (
    <Box ref={scroller} tabIndex={0} sx={{ flex: 1, overflow: 'auto', p: 3, bgcolor: 'background.paper' }}>
      <Box component="article" sx={PROSE}>
        <Markdown skipHtml remarkPlugins={[[remarkGfm, { singleTilde: false }]]} components={components}>
          {pages[page] ?? 'The manual has no such page.'}
        </Markdown>
      </Box>
    </Box>
  );
}
