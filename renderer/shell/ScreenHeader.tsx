import { Box, InputBase, Paper, Typography } from '@mui/material';
import { useState, type ReactElement, type ReactNode } from 'react';

interface Props {
  name: string;
  subtitle?: string;
  onRename?(name: string): void;
  /** To the right of the name. */
  children: ReactNode;
  /** A second row, for tabs or steps. */
  below?: ReactNode;
}

/** The top of a set-up or a run. With `onRename`, its name can be edited in place. */
export function ScreenHeader({ name, subtitle, onRename, children, below }: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const finish = (): void => {
    if (typed?.trim() && typed.trim() !== name) onRename?.(typed.trim());
    setTyped(undefined);
  };
  return (
    <Paper component="header" square elevation={0} sx={{ px: 2, borderBottom: 1, borderColor: 'divider' }}>
      <Box sx={{ display: 'flex', alignItems: 'center', gap: 1, height: 52, pt: 0.5 }}>
        <Box sx={{ flex: '1 1 160px', minWidth: 0 }}>
          {!onRename && (
            <Typography variant="h6" component="h1" noWrap sx={{ lineHeight: '23px' }}>
              {name}
            </Typography>
          )}
          {onRename && (
            <InputBase
              fullWidth
              value={typed ?? name}
              inputProps={{ 'aria-label': 'Rename', title: 'Rename', maxLength: 200, spellCheck: false }}
              onChange={({ target }) => setTyped(target.value)}
              onBlur={finish}
              onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
              sx={{
                typography: 'h6',
                maxWidth: 520,
                '& input': { p: '0 4px', ml: '-4px', borderRadius: 0.5, textOverflow: 'ellipsis' },
                '& input:hover, & input:focus': { bgcolor: 'action.hover' },
              }}
            />
          )}
          <Typography variant="caption" color="textSecondary" component="div" noWrap>
            {subtitle}
          </Typography>
        </Box>
        {children}
      </Box>
      {below}
    </Paper>
  );
}
