import { useMemo, useState, type ComponentProps, type ReactElement } from 'react';
import type { Dataset } from '../../../engine/declaration/outputs';
import { fieldsToDraw } from '../../../engine/display/field-colours';
import { FieldPanel, type Selection } from './FieldPanel';

interface Props extends Omit<
  ComponentProps<typeof FieldPanel>,
  'fields' | 'selection' | 'shown' | 'onSelect'
> {
  dataset?: Dataset;
  stride?: number;
  /** The field to show until the user picks one. */
  first?: string;
}

/** The views of a dataset that is at hand with all its fields. */
export function DatasetPanel({ dataset, stride = 1, first, ...others }: Props): ReactElement {
  const [wanted, setSelection] = useState<Selection>();
  const fields = useMemo(() => dataset?.fields.map(({ output }) => output) ?? [], [dataset]);
  const selection =
    wanted && fields.some(({ name }) => name === wanted.field)
      ? wanted
      : { field: first ?? fields.at(0)?.name ?? '' };
  const { field, measure } = selection;
  const shown = useMemo(() => {
    if (!dataset) return undefined;
    const drawn = fieldsToDraw(fields, field).map((output) => dataset.fields[fields.indexOf(output)]);
    return { field, measure, stride, dataset: { ...dataset, fields: drawn } };
  }, [dataset, fields, field, measure, stride]);
  return <FieldPanel {...others} {...{ fields, selection, shown }} onSelect={setSelection} />;
}
