import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import type { ReactElement, RefObject } from 'react';
import { csvLines, type Cell } from '../../engine/formats/csv-writer';
import { MenuButton, type MenuEntry } from '../components/MenuButton';
import { attempt, announceSaved } from '../state/app';
import { call } from '../state/bridge';
import { encodeFigure, type Figure, type ImageFormat } from './figure';

interface Props {
  /** The suggested file name, without its extension. */
  name: string;
  figure?: RefObject<Figure | null>;
  /** The data behind the view, with a row of headings first. */
  rows?(): Cell[][];
}

export function ExportMenu({ name, figure, rows }: Props): ReactElement {
  const entry = (
    label: string,
    format: ImageFormat | 'csv',
    encode: () => Promise<Uint8Array>,
  ): MenuEntry => ({
    label,
    act: () =>
      attempt(async () => announceSaved(await call('export:file', { name, format, bytes: await encode() }))),
  });
  const picture = (format: ImageFormat): MenuEntry =>
    entry(`Picture as ${format.toUpperCase()}…`, format, () =>
      figure?.current
        ? encodeFigure(figure.current, format)
        : Promise.reject(new Error('There is no picture to export.')),
    );
  const entries = [
    ...(figure ? [picture('png'), picture('svg')] : []),
    ...(rows ? [entry('Data as CSV…', 'csv', async () => new TextEncoder().encode(csvLines(rows())))] : []),
  ];
  return (
    <MenuButton
      entries={entries}
      aria-label="Export this view"
      title="Export this view"
      sx={{ minWidth: 0, p: '5px', color: 'action.active' }}
    >
      <FileDownloadOutlined />
    </MenuButton>
  );
}
