import { expect, test } from 'vitest';
import { validate } from '../project/validation';
import { startingStudy, studiesOnOffer } from '../studies/starting-designs';
import { planStudy, resolveStudy } from '../studies/study';
import { MODELS } from './registry';

test.each(MODELS)('the ready studies and the starting sweep of $id have valid members', async (model) => {
  const offers = studiesOnOffer(model);
  expect(new Set(offers.map(({ name }) => name)).size).toBe(offers.length);
  for (const { name } of offers.filter((offer) => offer.ready || offer.name === 'sweep')) {
    const { method } = await planStudy(MODELS, await resolveStudy(MODELS, startingStudy(model, name)));
    expect(method.members.length).toBeGreaterThan(1);
    if (name !== 'sweep') for (const { parameters } of method.members) validate(model.schema, parameters);
  }
});
