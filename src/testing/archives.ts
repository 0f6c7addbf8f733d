import { concat, encode } from '../lines/bytes'

export function tar(members: Record<string, string | Uint8Array>) {
  const blocks = Object.entries(members).flatMap(([name, content]) => {
    const body = typeof content === 'string' ? encode(content) : content
    const header = new Uint8Array(512)
    const fields = {
      0: name,
      124: body.length.toString(8).padStart(11, '0'),
      148: ' '.repeat(8),
      156: '0',
      257: 'ustar',
    }
    for (const [at, text] of Object.entries(fields)) header.set(encode(text), Number(at))
    header.set(
      encode(
        `${header
          .reduce((sum, byte) => sum + byte, 0)
          .toString(8)
          .padStart(6, '0')}\0`,
      ),
      148,
    )
    return [header, body, new Uint8Array((512 - (body.length % 512)) % 512)]
  })
  return concat([...blocks, new Uint8Array(1024)])
}
