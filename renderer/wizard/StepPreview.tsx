import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { useState, type ReactElement } from 'react';
import type { Draft } from '../../main/ipc/data';
import { PREVIEWS } from '../editors/editors';
import { drawingOf } from '../editors/sketch/shapes';
import { SketchEditor } from '../editors/sketch/SketchEditor';
import { asObject, type Schema } from '../forms/schema';
import type { Checks } from './checks';
import { PlanPreview } from './PlanPreview';
import { fieldsOf, type StepName } from './steps';

interface Props {
  schema: Schema;
  draft: Draft;
  step: StepName;
  checks: Checks;
}

/** What stands beside the form: the step's own sketch or preview, or else the model's, or another step's. */
export function StepPreview({ schema, draft, step, checks }: Props): ReactElement | null {
  const { parameters } = draft;
  const [chosen, setWanted] = useState<string>();
  // A preview is assumed until a plan says otherwise, so that its arrival moves nothing under the pointer. A set-up
  // with a problem has no plan, and the panel should not come and go with each typing error.
  const [offered, setOffered] = useState(true);
  if (checks.plan && checks.plan.hasPreview !== offered) setOffered(checks.plan.hasPreview);

  const own = fieldsOf(schema, step);
  const all = Object.entries(schema.properties ?? {});
  const editorPreview = (fields: [string, Schema][]): ReactElement | undefined => {
    for (const [key, field] of fields) {
      const Preview = field.editor && PREVIEWS[field.editor];
      if (Preview) return <Preview schema={field} value={asObject(parameters)[key]} path={[key]} />;
    }
    return undefined;
  };
  const sketch = (fields: [string, Schema][]): ReactElement | undefined => {
    const drawing = drawingOf(
      schema,
      parameters,
      fields.map(([key]) => key),
    );
    if (!drawing) return undefined;
    // An empty sketch says less than the preview. One that has had shapes stays when the last is deleted.
    if (!chosen && drawing.shapes.length > 0) setWanted('Sketch');
    const wanted = chosen ?? 'Preview';
    const lead = offered ? (
      <ToggleButtonGroup
        exclusive
        color="primary"
        aria-label="Show"
        value={wanted}
        onChange={(_, next: string | null) => setWanted(next ?? wanted)}
      >
        <ToggleButton value="Sketch">Sketch</ToggleButton>
        <ToggleButton value="Preview">Preview</ToggleButton>
      </ToggleButtonGroup>
    ) : undefined;
    return offered && wanted === 'Preview' ? (
      <PlanPreview {...{ draft, checks, lead }} />
    ) : (
      <SketchEditor key={step} {...{ drawing, parameters, lead }} />
    );
  };
  return (
    sketch(own) ??
    editorPreview(own) ??
    editorPreview(all.filter(([, { editor }]) => editor === 'microstructure')) ??
    (offered ? <PlanPreview {...{ draft, checks }} /> : (editorPreview(all) ?? sketch(all) ?? null))
  );
}
