import { useMemo, useState, type ReactElement } from 'react';
import { fieldsToDraw } from '../../engine/display/field-colours';
import { Facts } from '../components/Facts';
import { Notes } from '../components/Notes';
import type { FieldProps } from '../forms/context';
import { Heading, Section } from '../forms/Field';
import { FieldPanel, type Selection } from '../views/field/FieldPanel';
import { useWizard } from '../wizard/context';
import { FileTaker } from './FileEditor';

export function MicrostructureEditor(props: FieldProps): ReactElement {
  const { microstructure, adopt } = useWizard();
  const preview = microstructure.value;
  return (
    <>
      <FileTaker value={adopt && { path: [...props.path, 'path'], take: adopt }}>
        <Section {...props} />
      </FileTaker>
      {preview && (
        <div style={{ opacity: microstructure.loading ? 0.5 : 1 }}>
          <Heading schema={{ title: 'What will be simulated' }} />
          <Facts facts={preview.facts} />
          <Notes severity="warning" title="About this microstructure" lines={preview.warnings} />
        </div>
      )}
    </>
  );
}

export function MicrostructurePreview(): ReactElement {
  const { microstructure, symmetries } = useWizard();
  const { value: preview, error, loading } = microstructure;
  // As text, so that the picture is redrawn only when a symmetry changes.
  const assigned = symmetries.join();
  const [selection, setSelection] = useState<Selection>({ field: 'orientation' });
  const { field } = selection;
  const fields = useMemo(() => preview?.dataset.fields.map(({ output }) => output) ?? [], [preview]);
  const shown = useMemo(() => {
    if (!preview) return undefined;
    const { dataset, stride } = preview;
    const drawn = fieldsToDraw(fields, field).map((output) => dataset.fields[fields.indexOf(output)]);
    const phases = dataset.domain.phases?.map(({ name, symmetry }, index) => ({
      name,
      symmetry: symmetry === 'unknown' ? assigned.split(',')[index] || 'cubic' : symmetry,
    }));
    return { field, stride, dataset: { domain: { ...dataset.domain, phases }, fields: drawn } };
  }, [preview, fields, field, assigned]);
  return (
    <FieldPanel
      label="Microstructure preview"
      subject="preview"
      {...{ fields, selection, shown, loading }}
      placeholder={error ?? 'Building the microstructure…'}
      onSelect={setSelection}
      sx={{ flex: 1 }}
    />
  );
}
