/** The studies on offer for a set-up, each with a design to start from. */
import type { Model } from '../declaration/model';
import { InputError } from '../errors';
import { caseOf, presetCase, type Case } from '../project/case';
import { showValue, suggest, validate } from '../project/validation';
import { STUDY_KINDS, type DesignInput, type StudyKind } from './design';
import { STUDY_FORMAT_VERSION } from './findings';
import { keyOf, numericParameters, startingBounds, type Parameter } from './parameters';
import type { Study } from './study';
import { hasYieldSurface } from './yield-surface';

export interface StudyOffer {
  /** What `--study` takes. */
  name: string;
  title: string;
  description: string;
  /** It brings its own case, as one of the paper's. */
  ready: boolean;
}

/** The constants of the slip laws that a tensile curve determines. */
const STRENGTHS = /\.families\.0\.(tau0|tau1|theta0|theta1|xi0|xiInf|h0|threshold)$/;

function startingDesign(model: Model, parameters: unknown, kind: StudyKind): DesignInput | undefined {
  const numbers = numericParameters(model, parameters);
  const reals = numbers.filter(
    (found): found is Parameter & { value: number } => typeof found.value === 'number' && !found.whole,
  );
  const strengths = reals.filter(({ name }) => STRENGTHS.test(name)).slice(0, 4);
  const [first] = [...strengths, ...reals.filter(({ value }) => value !== 0)];
  switch (kind) {
    case 'calibration': {
      const [series] = model.outputs.series;
      const [plot] = series?.plots ?? [];
      const output =
        keyOf(model, 'load-path') || !plot ? undefined : { series: series.name, x: plot.x, y: plot.y[0] };
      const chosen = strengths.length > 0 ? strengths : [first];
      return {
        kind,
        curves: [{ file: '', output }],
        parameters: chosen.map((found) => ({ path: found.name, ...startingBounds(found, 10) })),
      };
    }
    case 'sweep': {
      const { min: from, max: to } = startingBounds(first, 1.25);
      return { kind, factors: [{ scale: 'linear', path: first.name, from, to }] };
    }
    case 'grid-convergence':
      return { kind };
    case 'yield-surface':
      return hasYieldSurface(model) ? { kind } : undefined;
    case 'extreme-values': {
      const { scalars } = model.outputs;
      const maximum = scalars.find(({ name }) => /^(max|peak|largest)_/.test(name)) ?? scalars[0];
      return maximum && numbers.some(({ name }) => name.endsWith('seed'))
        ? { kind, result: maximum.name }
        : undefined;
    }
  }
}

export function studiesOnOffer(model: Model): StudyOffer[] {
  const { parameters } = presetCase(model);
  const kinds = (Object.keys(STUDY_KINDS) as StudyKind[]).filter((kind) =>
    startingDesign(model, parameters, kind),
  );
  return [
    ...kinds.map((name) => ({
      name,
      title: STUDY_KINDS[name].title,
      description: STUDY_KINDS[name].description,
      ready: false,
    })),
    ...(model.studies ?? []).map(({ name, title, description }) => ({
      name,
      title,
      description,
      ready: true,
    })),
  ];
}

/** A ready study takes its own case unless `given` one. A kind of study takes the default preset. */
export function startingStudy(model: Model, name: string, given?: Case): Study<DesignInput> {
  const ready = model.studies?.find((study) => study.name === name);
  const subject =
    given ??
    (ready?.parameters
      ? caseOf(model, validate(model.schema, ready.parameters))
      : presetCase(model, ready?.preset));
  const design =
    ready?.design ??
    (Object.hasOwn(STUDY_KINDS, name)
      ? startingDesign(model, subject.parameters, name as StudyKind)
      : undefined);
  if (design) return { formatVersion: STUDY_FORMAT_VERSION, case: subject, design };
  const names = studiesOnOffer(model).map((offer) => offer.name);
  throw new InputError(`${model.id} has no study ${showValue(name)}; ${suggest(name, names)}`);
}
