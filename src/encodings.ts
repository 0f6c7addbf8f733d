/** The encodings that a user can name for text that is not UTF-8. */

/** What such text is taken for until the user names another. */
export const GUESSED_ENCODING = 'Windows-1252'

/** The page's list, as [script, encoding]. The command also takes any other label of the WHATWG Encoding Standard. */
export const COMMON_ENCODINGS = [
  ['Western', GUESSED_ENCODING],
  ['Western', 'ISO-8859-15'],
  ['Western', 'Macintosh'],
  ['Western, Windows console', 'CP850'],
  ['US, Windows console', 'CP437'],
  ['Arabic', 'Windows-1256'],
  ['Baltic', 'Windows-1257'],
  ['Central European', 'Windows-1250'],
  ['Central European', 'ISO-8859-2'],
  ['Chinese, simplified', 'GBK'],
  ['Chinese, simplified', 'GB18030'],
  ['Chinese, traditional', 'Big5'],
  ['Cyrillic', 'Windows-1251'],
  ['Cyrillic', 'KOI8-R'],
  ['Cyrillic', 'KOI8-U'],
  ['Cyrillic', 'ISO-8859-5'],
  ['Cyrillic, Windows console', 'IBM866'],
  ['Greek', 'Windows-1253'],
  ['Greek', 'ISO-8859-7'],
  ['Hebrew', 'Windows-1255'],
  ['Japanese', 'Shift_JIS'],
  ['Japanese', 'EUC-JP'],
  ['Korean', 'EUC-KR'],
  ['Thai', 'Windows-874'],
  ['Turkish', 'Windows-1254'],
  ['Vietnamese', 'Windows-1258'],
] as const

/** Bytes 0x80 to 0xFF of the DOS code pages, which `TextDecoder` lacks. */
const UPPER_HALVES: Record<string, string | undefined> = {
  CP437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  CP850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
}

/** The numbers that Windows's `chcp` prints, where the Encoding Standard has no such label. */
const CODE_PAGES = new Map([
  ['437', 'CP437'],
  ['850', 'CP850'],
  ['874', 'Windows-874'],
  ['932', 'Shift_JIS'],
  ['936', 'GBK'],
  ['949', 'EUC-KR'],
  ['950', 'Big5'],
  ['65001', 'UTF-8'],
])

/** The one name under which an encoding is shown and passed on, or nothing if `label` names none that is known. */
export function encodingNamed(label: string): string | undefined {
  const page = /^(?:cp|ibm|windows)?-?(\d+)$/i.exec(label)?.[1]
  if (page !== undefined && CODE_PAGES.has(page)) return CODE_PAGES.get(page)
  try {
    const { encoding } = new TextDecoder(page === undefined ? label : `cp${page}`)
    return COMMON_ENCODINGS.find(([, name]) => name.toLowerCase() === encoding)?.[1] ?? encoding.toUpperCase()
  } catch {
    return undefined
  }
}

/** `name` is one that `encodingNamed` gave. */
export function decoderOf(name: string): (bytes: Uint8Array) => string {
  const upper = UPPER_HALVES[name]
  if (!upper) {
    const decoder = new TextDecoder(name, { ignoreBOM: true })
    return (bytes) => decoder.decode(bytes)
  }
  const decoder = new TextDecoder('utf-16le')
  return (bytes) =>
    decoder.decode(Uint16Array.from(bytes, (byte) => (byte < 0x80 ? byte : upper.charCodeAt(byte - 0x80))))
}
