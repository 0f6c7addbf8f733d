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
const MAY_NEED_ESCAPES = /[^ !#-%'-;=?-~\u00a0-\u2029]/

export function escapeXml(text: string, special = /[&<>]/g): string {
  if (!MAY_NEED_ESCAPES.test(text)) return text
  return showControls(text)
    .replace(NOT_XML, '\ufffd')
    .replace(special, (character) => ENTITIES[character])
}

export function escapeAttribute(text: string): string {
  return escapeXml(text, /[&<>"\n\t]/g)
}

export function attributes(values: Record<string, string | number | undefined>): string {
  let all = ''
  for (const name in values) {
    const value = values[name]
    if (value !== undefined && value !== '') all += ` ${name}="${escapeAttribute(String(value))}"`
  }
  return all
}

export function seconds(ms: number | undefined): string | undefined {
  return ms === undefined || !(ms < 1e20) ? undefined : (ms / 1000).toFixed(6)
}
