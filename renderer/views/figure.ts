/** Views as picture files. */
export type ImageFormat = 'png' | 'svg';

/** What a view offers to the export menu. */
export interface Figure {
  toSvg(): Promise<string>;
}

const PNG_SCALE = 2;

async function rasterise(svg: string): Promise<Uint8Array> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob({ type: 'image/png' })).arrayBuffer());
}

export async function encodeFigure(figure: Figure, format: ImageFormat): Promise<Uint8Array> {
  const svg = await figure.toSvg();
  return format === 'svg' ? new TextEncoder().encode(svg) : rasterise(svg);
}
