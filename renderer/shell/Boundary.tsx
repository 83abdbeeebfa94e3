import { Alert, Button } from '@mui/material';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../engine/errors';

/** Keeps a fault in one view from blanking the window, so that the project can still be saved. */
export class Boundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <Alert
        severity="error"
        sx={{ m: 2 }}
        action={<Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>}
      >
        This view could not be drawn: {this.state.fault}. The project is not affected.
      </Alert>
    );
  }
}
