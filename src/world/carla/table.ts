/** The protocol's tables: rows of a little-endian uint32 id and then float64s, in one MessagePack `bin`. */
type Row = readonly [id: number, ...number[]];

const ID_BYTES = 4;
const VALUE_BYTES = 8;

export function packTable(rows: readonly Row[], values: number): Buffer {
  const data = Buffer.allocUnsafe(rows.length * (ID_BYTES + values * VALUE_BYTES));
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  let at = 0;
  for (const row of rows) {
    view.setUint32(at, row[0], true);
    at += ID_BYTES;
    for (let i = 1; i <= values; i++, at += VALUE_BYTES) view.setFloat64(at, row[i]!, true);
  }
  return data;
}

/** The rows, or what is wrong with them. */
export function unpackTable(data: Uint8Array, values: number): Row[] | string {
  const rowBytes = ID_BYTES + values * VALUE_BYTES;
  if (data.length % rowBytes !== 0) return `must be rows of ${rowBytes} bytes`;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const rows: Row[] = [];
  for (let at = 0; at < data.length; at += rowBytes) {
    const row: [number, ...number[]] = [view.getUint32(at, true)];
    for (let i = 0; i < values; i++) {
      const value = view.getFloat64(at + ID_BYTES + i * VALUE_BYTES, true);
      if (!Number.isFinite(value)) return `row ${rows.length} holds ${value}`;
      row.push(value);
    }
    rows.push(row);
  }
  return rows;
}
