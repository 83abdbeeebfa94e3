import HelpOutlined from '@mui/icons-material/HelpOutlined';
import { Box, Chip, Tooltip, Typography } from '@mui/material';
import type { ReactElement, ReactNode } from 'react';
import type { Provenance } from '../../engine/declaration/fields';
import type { Schema } from './schema';

/** The interface's own font has neither subscripts nor the dot of a rate. */
const SYMBOL_FONT = '"Times New Roman", "Liberation Serif", "DejaVu Serif", serif';

const PROVENANCE_HELP: Record<Provenance, string> = {
  recalled:
    'The default was recalled from the literature, not read from a source. Check it before relying on it.',
  illustrative: 'The default is only an example. Use a value for your own material.',
  'project choice': 'The source gives no value, so the default was chosen for Slipline.',
};

export function Annotations({ schema }: { schema: Schema }): ReactElement {
  return (
    <>
      {schema.description && (
        <Tooltip title={schema.description} describeChild>
          <HelpOutlined
            tabIndex={0}
            role="img"
            aria-hidden={false}
            aria-label="Help"
            sx={{ fontSize: 14, color: 'text.disabled', ml: 0.5, verticalAlign: '-2px' }}
          />
        </Tooltip>
      )}
      {schema.provenance && (
        <Tooltip title={PROVENANCE_HELP[schema.provenance]} describeChild>
          <Chip label={schema.provenance} color="warning" variant="outlined" sx={{ ml: 0.75, height: 18 }} />
        </Tooltip>
      )}
    </>
  );
}

export function ErrorText({ children }: { children?: string }): ReactElement | null {
  if (!children) return null;
  return (
    <Typography role="alert" variant="caption" color="error" component="div" sx={{ mt: 0.25 }}>
      {children}
    </Typography>
  );
}

/** A title such as `Stiffness C11` loses its last word when the symbol `C₁₁` repeats it. */
function nameOf({ title = '', symbol }: Schema): string {
  const spelt = ` ${symbol?.normalize('NFKD')}`;
  return title.endsWith(spelt) ? title.slice(0, -spelt.length) : title;
}

interface Props {
  schema: Schema;
  error?: string;
  /** Put the control under the label, at full width. */
  stacked?: boolean;
  children: ReactNode;
}

/** One line of a form: name, symbol and help on the left; the control and its error on the right. */
export function FieldRow({ schema, error, stacked, children }: Props): ReactElement {
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: stacked ? '1fr' : '42% 58%', py: 0.4 }}>
      <Typography variant="body2" component="div" sx={{ py: 0.7, pr: 1, alignSelf: 'start' }}>
        {nameOf(schema)}
        {schema.symbol && (
          <Box
            component="span"
            sx={{
              ml: 0.75,
              color: 'text.secondary',
              font: `italic 15px/1 ${SYMBOL_FONT}`,
              '& sub': { lineHeight: 0 },
            }}
          >
            {schema.symbol
              .split(/_([\p{L},]+)/u)
              .map((part, at) => (at % 2 ? <sub key={at}>{part}</sub> : part))}
          </Box>
        )}
        {schema.unit && schema.type === 'array' && (
          <Box component="span" sx={{ ml: 0.5, color: 'text.secondary' }}>
            ({schema.unit})
          </Box>
        )}
        <Annotations schema={schema} />
      </Typography>
      <Box sx={{ minWidth: 0 }}>
        {children}
        <ErrorText>{error}</ErrorText>
      </Box>
    </Box>
  );
}
