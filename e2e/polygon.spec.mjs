import { expect, figure, input, pressRun, status, test } from './fixtures.mjs';

test('a polygon is drawn and loaded, with its faults named on the way', async ({ start }) => {
  const app = await start();
  const { page } = app;
  const card = page.getByRole('article', { name: 'Dislocations in a loaded polygon (2D)', exact: true });
  await app.button('Set up', card.first()).click();
  await app.choose('Specimen kind', 'Polygon');

  // The first plan comes a second or so later, and must not move the sketch under the pointer.
  const frame = await figure(page, 'Sketch').boundingBox();
  await expect(page.getByText(/^About .* on one thread/)).toBeVisible();
  expect(await figure(page, 'Sketch').boundingBox()).toEqual(frame);

  const draw = async (...corners) => {
    await app.button('Redraw outline').click();
    const { x, y, width, height } = frame;
    for (const [across, down] of [...corners, corners[0]])
      await page.mouse.click(x + across * width, y + down * height);
  };
  await draw([0.4, 0.7], [0.6, 0.3], [0.6, 0.7], [0.4, 0.3]);
  await expect(page.getByText(/crosses itself: the edge from corner 1 to 2/).last()).toBeInViewport();

  await draw([0.4, 0.7], [0.6, 0.7], [0.6, 0.3], [0.4, 0.3]);
  const pull = async (corner) => {
    for (const end of ['start', 'end']) await input(page, `Normal traction ${end}`).nth(corner).fill('1');
    await page.keyboard.press('Tab');
  };
  await pull(0);
  await expect(page.getByText(/The tractions do not balance/).last()).toBeInViewport();
  await pull(2);

  await app.tab('Loading');
  await input(page, 'Final load stress').fill('10');
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed');
  // Plane strain: 10 MPa × (1 − ν²)/E.
  await expect(page.getByText('0.0001273').first()).toBeVisible();
});
