import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const INTERFACE_PACKAGES = /^(electron|react|react-dom|@mui\/|three|plotly)/;

const familyOf = (file) => /^engine\/models\/([^/]+)\//.exec(file)?.[1];

/** Why `from` may not import the project file `to`, if it may not. */
function violation(from, to) {
  if (from.startsWith('engine/') && !/^(engine\/|assets\/|package\.json)/.test(to))
    return 'The engine imports nothing above it.';
  if (from.startsWith('engine/') && !from.startsWith('engine/models/') && to.startsWith('engine/models/'))
    return 'Only models, the main process and the benchmark import models.';
  if (familyOf(from) && to.startsWith('engine/models/') && familyOf(to) !== familyOf(from))
    return 'A family never imports another family: move what both need down into the engine.';
  if (from.startsWith('main/') && to.startsWith('renderer/'))
    return 'The main process never imports the renderer.';
  if (from.startsWith('renderer/') && to.startsWith('main/') && !to.startsWith('main/ipc/'))
    return 'The renderer knows the main process only through main/ipc.';
  if (from.startsWith('renderer/') && to.startsWith('engine/models/'))
    return 'The renderer has no code for a particular model.';
  return undefined;
}

/** ESLint rule: imports point one way, renderer → IPC types → main → models → the rest of the engine. */
export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const relative = (file) => path.relative(root, file).split(path.sep).join('/');
    const from = relative(context.filename);
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      let message;
      if (source.value.startsWith('.'))
        message = violation(from, relative(path.resolve(path.dirname(context.filename), source.value)));
      else if (from.startsWith('engine/') && INTERFACE_PACKAGES.test(source.value))
        message = 'The engine has no Electron, DOM or React.';
      else if (from.startsWith('renderer/') && /^(node:|electron$)/.test(source.value))
        message = 'The renderer is sandboxed: it has no Node or Electron.';
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
