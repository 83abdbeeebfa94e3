import { IconButton, Tooltip, type IconButtonProps } from '@mui/material';
import type { ReactElement } from 'react';

/** An icon button whose name is both its tooltip and its accessible label. */
export function Action({ label, ...props }: IconButtonProps & { label: string }): ReactElement {
  return (
    <Tooltip title={label} describeChild>
      <span>
        <IconButton aria-label={label} {...props} />
      </span>
    </Tooltip>
  );
}
