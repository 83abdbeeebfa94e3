import MyLocation from '@mui/icons-material/MyLocation';
import {
  IconButton,
  Table,
  TableBody,
  TableCell,
  TableContainer,
  TableHead,
  TablePagination,
  TableRow,
  TableSortLabel,
} from '@mui/material';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import type { TableOutput, Vector3 } from '../../engine/declaration/outputs';
import { withUnit } from '../../engine/display/titles';
import { formatNumber } from '../../engine/format';
import type { Cell } from '../../engine/formats/csv-writer';
import { useRemembered } from '../state/views';

const PAGE_ROWS = 50;

/** `null` is a value that does not exist. */
type Row = (Cell | null)[];

/** Numbers by size, text by the alphabet, and empty cells lowest. */
function compare(a: Cell | null, b: Cell | null): number {
  if (typeof a === 'string' || typeof b === 'string') return String(a ?? '').localeCompare(String(b ?? ''));
  return (a ?? -Infinity) - (b ?? -Infinity) || 0;
}

interface Props {
  table: Omit<TableOutput, 'plots'>;
  rows: Row[];
  /** A first column with something to do with each row. */
  action?: { heading: string; of(row: Row): ReactNode };
  /** Called with a row's voxel, if the table has one. */
  onLocate?(voxel: Vector3): void;
}

/** A sortable table. A first click on a heading puts the largest values on top. */
export function DataTable({ table, rows, action, onLocate }: Props): ReactElement {
  const [view, setView] = useRemembered(`table ${table.name}`, { column: -1, descending: true, page: 0 });
  const { column, descending } = view;
  const sorted = useMemo(
    () =>
      column < 0 ? rows : rows.toSorted((a, b) => (descending ? -1 : 1) * compare(a[column], b[column])),
    [rows, column, descending],
  );
  const page = view.page * PAGE_ROWS < rows.length ? view.page : 0;
  const direction = descending ? 'desc' : 'asc';
  const places = table.locate?.map((name) => table.columns.findIndex((quantity) => quantity.name === name));
  const locate = places && onLocate && ((row: Row) => onLocate(places.map((place) => row[place]) as Vector3));
  return (
    <>
      <TableContainer sx={{ flex: 1 }}>
        <Table stickyHeader aria-label={table.label}>
          <TableHead>
            <TableRow>
              {locate && <TableCell padding="checkbox">Show</TableCell>}
              {action && <TableCell>{action.heading}</TableCell>}
              {table.columns.map((quantity, index) => (
                <TableCell
                  key={quantity.name}
                  align="right"
                  sortDirection={index === column && direction}
                  sx={{
                    pl: 0,
                    '& svg': { fontSize: 14, mx: '2px' },
                    ...(withUnit(quantity).length > 16 ? { minWidth: 124 } : { whiteSpace: 'nowrap' }),
                  }}
                >
                  <TableSortLabel
                    active={index === column}
                    direction={index === column ? direction : 'desc'}
                    onClick={() =>
                      setView({ column: index, descending: index !== column || !descending, page: 0 })
                    }
                  >
                    {withUnit(quantity)}
                  </TableSortLabel>
                </TableCell>
              ))}
            </TableRow>
          </TableHead>
          <TableBody>
            {sorted.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map((row, index) => (
              <TableRow key={index} hover onClick={() => locate?.(row)} sx={{ cursor: locate && 'pointer' }}>
                {locate && (
                  <TableCell sx={{ py: 0 }}>
                    <IconButton aria-label="Show in the field" title="Show in the field">
                      <MyLocation sx={{ fontSize: 15 }} />
                    </IconButton>
                  </TableCell>
                )}
                {action && <TableCell sx={{ py: 0, whiteSpace: 'nowrap' }}>{action.of(row)}</TableCell>}
                {row.map((value, place) => (
                  <TableCell
                    key={place}
                    align="right"
                    sx={{ whiteSpace: 'nowrap', color: value === 'failed' ? 'error.main' : undefined }}
                  >
                    {typeof value === 'number' ? formatNumber(value) : value}
                  </TableCell>
                ))}
              </TableRow>
            ))}
          </TableBody>
        </Table>
      </TableContainer>
      <TablePagination
        component="div"
        count={rows.length}
        page={page}
        rowsPerPage={PAGE_ROWS}
        rowsPerPageOptions={[]}
        onPageChange={(_, next) => setView({ ...view, page: next })}
        sx={{
          flexShrink: 0,
          borderTop: 1,
          borderColor: 'divider',
          '& .MuiToolbar-root': { minHeight: 36, height: 36 },
          overflow: 'hidden',
        }}
      />
    </>
  );
}
