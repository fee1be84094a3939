/** A problem that the user can cure. Its message names the file, the place and the cure, and is shown without a stack. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export function damaged(file: string, what: string): InputError {
  return new InputError(`${file} is damaged or truncated: ${what}. Copy or save it again.`);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters being disarmed
const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g;

/** Spells out control characters, so that text from a capture cannot steer a terminal or break XML. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A short, safe quotation of foreign text for a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EACCES: 'permission is denied. Check its permissions',
  EPERM: 'permission is denied. Check its permissions',
  EROFS: 'the disk is read-only. Choose another folder',
  EISDIR: 'it is a folder. Name a file',
  ENOSPC: 'the disk is full. Free some space',
  ENAMETOOLONG: 'the name is too long. Check the path',
  ELOOP: 'its links form a loop. Check the path',
};

/** Words a failed file operation for the user. Any other error is returned as it is. */
export function fileError(error: unknown, verb: 'read' | 'write', file: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  return new InputError(`cannot ${verb} ${printable(file)}: ${FILE_PROBLEMS[code] ?? `the system reports ${code}`}.`);
}

/** Makes text safe inside an HTML or XML element or attribute. */
export const escapeMarkup = (text: string): string =>
  printable(text.toWellFormed()).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
