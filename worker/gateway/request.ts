import { quote } from '../formats/problem.ts';

/** A client's JSON object, whose fields are checked as they are read. */
export class Request {
  readonly #fields: Record<string, unknown>;

  constructor(json: unknown) {
    if (typeof json !== 'object' || json === null || Array.isArray(json))
      throw new TypeError('A JSON object was expected.');
    this.#fields = json as Record<string, unknown>;
  }

  value(name: string): unknown {
    return this.#fields[name];
  }

  id(name: string): number {
    return checked(name, this.#fields[name], isId, 'a whole number from 0 to 4,294,967,295');
  }

  text(name: string): string {
    return checked(name, this.#fields[name], isText, 'text');
  }

  optionalText(name: string): string | undefined {
    return (this.#fields[name] ?? undefined) === undefined ? undefined : this.text(name);
  }

  ids(name: string): number[] {
    return this.#list(name).map((item) => checked(name, item, isId, 'a list of whole numbers'));
  }

  texts(name: string): string[] {
    return this.#list(name).map((item) => checked(name, item, isText, 'a list of texts'));
  }

  objects(name: string): Request[] {
    return this.#list(name).map((item) => new Request(item));
  }

  #list(name: string): unknown[] {
    return checked(name, this.#fields[name], Array.isArray, 'a list');
  }
}

const isId = (value: unknown): value is number =>
  typeof value === 'number' && value >>> 0 === value;
const isText = (value: unknown): value is string => typeof value === 'string';

function checked<T>(
  name: string,
  value: unknown,
  is: (value: unknown) => value is T,
  expected: string,
): T {
  if (is(value)) return value;
  throw new TypeError(`${quote(name)} must be ${expected}.`);
}
