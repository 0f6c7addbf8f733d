import { showControls } from '../format'

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
}
const NOT_XML = /[\ufffe\uffff]|\p{Cs}/gu

export function escapeXml(text: string, special = /[&<>]/g): string {
  return showControls(text)
    .replace(NOT_XML, '\ufffd')
    .replace(special, (character) => ENTITIES[character])
}

export function attributes(values: Record<string, string | number | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== '')
  return given.map(([name, value]) => ` ${name}="${escapeXml(String(value), /[&<>"\n\t]/g)}"`).join('')
}
