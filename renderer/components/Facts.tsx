import { Box } from '@mui/material';
import { Fragment, type ReactElement } from 'react';

/** Names beside their values. Where the values are only `numbers`, the names get more of the width. */
export function Facts({
  facts,
  numbers,
}: {
  facts: { label: string; value: string }[];
  numbers?: boolean;
}): ReactElement {
  return (
    <Box
      component="dl"
      sx={{
        display: 'grid',
        gridTemplateColumns: numbers ? '66% 34%' : '42% 58%',
        rowGap: 1,
        m: 0,
        '& dt': { color: 'text.secondary', pr: 1, overflowWrap: 'anywhere' },
        '& dd': { m: 0, overflowWrap: 'anywhere' },
      }}
    >
      {facts.map(({ label, value }, index) => (
        <Fragment key={index}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </Box>
  );
}
