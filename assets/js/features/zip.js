// The sum of the sizes in a zip's directory, and 0 for anything else. The server checks again.
export function unpackedSize(buffer) {
  const bytes = new DataView(buffer);
  const short = (at) => bytes.getUint16(at, true);
  const long = (at) => bytes.getUint32(at, true);
  let total = 0;
  try {
    if (long(0) !== 0x04034b50) return 0;
    let end = bytes.byteLength - 22;
    while (long(end) !== 0x06054b50) end -= 1;
    for (let at = long(end + 16); long(at) === 0x02014b50; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
      if (long(at + 24) !== 0xffffffff) total += long(at + 24); // that value means "stated elsewhere"
    }
  } catch {
    // The file is cut short, and the server will say so.
  }
  return total;
}
