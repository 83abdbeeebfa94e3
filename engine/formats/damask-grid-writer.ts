/** A `.vti` grid in the one encoding that DAMASK's solver reads: inline base64 of zlib blocks. Lengths are in metres. */
import { deflateSync } from 'node:zlib';
import { datasetOf, type Microstructure } from '../microstructure/microstructure';
import { writeAll, writeAtomically } from '../project/atomic';
import { VTI_NOTE, type VtiNote } from './vti';

const BLOCK_BYTES = 2 ** 18;
/** A multiple of three, so that the pieces of base64 join without padding. */
const PIECE_BYTES = 3 * 2 ** 22;

function writeEncoded(descriptor: number, values: ArrayBufferView): void {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, block) =>
    deflateSync(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES)),
  );
  const lastBytes = bytes.length - (blocks.length - 1) * BLOCK_BYTES;
  const table = Uint32Array.from([
    blocks.length,
    BLOCK_BYTES,
    lastBytes,
    ...blocks.map(({ length }) => length),
  ]);
  writeAll(descriptor, `        ${Buffer.from(table.buffer).toString('base64')}`);
  const data = Buffer.concat(blocks);
  for (let at = 0; at < data.length; at += PIECE_BYTES)
    writeAll(descriptor, data.toString('base64', at, at + PIECE_BYTES));
  writeAll(descriptor, '\n');
}

/** Besides `material`, it holds the orientations, phases and grains, so that Slipline needs no second file. */
export function writeDamaskGrid(file: string, structure: Microstructure, materialIds: Int32Array): void {
  const { size, spacing, yDown, phases } = structure;
  const extent = size.map((count) => `0 ${count}`).join(' ');
  const metres = spacing.map((step) => Number((step / 1e6).toPrecision(12))).join(' ');
  const note: VtiNote = { yDown, phases };
  const { fields } = datasetOf({ ...structure, quality: undefined });
  const arrays = [
    { name: 'material', values: materialIds },
    ...fields.map(({ output, values }) => ({ name: output.name, values })),
  ];
  writeAtomically(file, (descriptor) => {
    const line = (...texts: string[]): void => writeAll(descriptor, `${texts.join('\n')}\n`);
    line(
      '<?xml version="1.0"?>',
      '<VTKFile type="ImageData" version="0.1" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">',
      `  <ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="${metres}" Direction="1 0 0 0 1 0 0 0 1">`,
      '    <FieldData>',
      `      <Array type="String" Name="${VTI_NOTE}" NumberOfTuples="1" format="binary">`,
    );
    writeEncoded(descriptor, Buffer.from(`${JSON.stringify(note)}\0`));
    line('      </Array>', '    </FieldData>', `  <Piece Extent="${extent}">`, '    <CellData>');
    for (const { name, values } of arrays) {
      const type = values instanceof Int32Array ? 'Int32' : 'Float32';
      line(
        `      <DataArray type="${type}" Name="${name}" NumberOfComponents="${values.length / materialIds.length}" format="binary">`,
      );
      writeEncoded(descriptor, values);
      line('      </DataArray>');
    }
    line('    </CellData>', '  </Piece>', '  </ImageData>', '</VTKFile>');
  });
}
