import { Button, Divider, ListItemText, Menu, MenuItem, type ButtonProps } from '@mui/material';
import { useState, type ReactElement } from 'react';

export interface MenuEntry {
  label: string;
  detail?: string;
  disabled?: boolean;
  /** Draw a line above it. */
  divided?: boolean;
  act(): void;
}

export function MenuButton({ entries, ...props }: ButtonProps & { entries: MenuEntry[] }): ReactElement {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const close = (): void => setAnchor(undefined);
  return (
    <>
      <Button aria-haspopup="menu" onClick={(event) => setAnchor(event.currentTarget)} {...props} />
      <Menu anchorEl={anchor} open={Boolean(anchor)} onClose={close}>
        {entries.flatMap(({ label, detail, disabled, divided, act }, index) => [
          divided && index > 0 && <Divider key={`line ${index}`} />,
          <MenuItem
            key={index}
            disabled={disabled}
            sx={{ whiteSpace: 'normal', maxWidth: 440 }}
            onClick={() => {
              close();
              act();
            }}
          >
            <ListItemText primary={label} secondary={detail} />
          </MenuItem>,
        ])}
      </Menu>
    </>
  );
}
