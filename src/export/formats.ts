export const EXPORT_FORMATS = {
  json: { extension: 'json', type: 'application/json' },
  junit: { extension: 'xml', type: 'application/xml' },
  markdown: { extension: 'md', type: 'text/markdown' },
  html: { extension: 'html', type: 'text/html' },
  github: { extension: 'txt', type: 'text/plain' },
} as const

export type ExportFormat = keyof typeof EXPORT_FORMATS
