/** Editors and previews by kind of input. A new kind adds its line here, and no model is ever named. */
import type { Form } from '../forms/context';
import { FileEditor } from './FileEditor';
import { LoadPathEditor, LoadPathPreview } from './load-path';
import { MaterialEditor } from './MaterialEditor';
import { MatrixEditor } from './MatrixEditor';
import { MicrostructureEditor } from './microstructure/MicrostructureEditor';
import { MicrostructurePreview } from './microstructure/MicrostructurePreview';
import { PhasesEditor } from './PhasesEditor';

export const EDITORS: Form['editors'] = {
  microstructure: MicrostructureEditor,
  phases: PhasesEditor,
  material: MaterialEditor,
  'load-path': LoadPathEditor,
  matrix: MatrixEditor,
  file: FileEditor,
};

/** Shown beside the form, for a model's top-level fields. */
export const PREVIEWS: Form['editors'] = {
  microstructure: MicrostructurePreview,
  'load-path': LoadPathPreview,
};
