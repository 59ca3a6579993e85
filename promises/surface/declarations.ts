// The package's exports as lines, from its built declarations: one for each export and each member.
// Members are listed where they are inherited too, and so is every type that a signature leads to.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync, type ESTree } from 'vite';

type Member = ESTree.ClassElement | ESTree.TSSignature;
type Declaration =
  | ESTree.Class
  | ESTree.TSInterfaceDeclaration
  | ESTree.TSTypeAliasDeclaration
  | ESTree.Function
  | ESTree.VariableDeclarator;

interface Module {
  source: string;
  declared: Map<string, Declaration[]>;
  /** What it imports or passes on. A namespace has the name `*`. */
  foreign: Map<string, { file: string; name: string }>;
  exported: Map<string, { isType: boolean }>;
}

/** The declarations of one name: a function's overloads, or a constant and its type. */
interface Found {
  module: Module;
  name: string;
  nodes: Declaration[];
}

const nameOf = (node: ESTree.ModuleExportName): string => ('name' in node ? node.name : node.value);

function readModule(file: string): Module {
  const source = readFileSync(file, 'utf8');
  const module: Module = { source, declared: new Map(), foreign: new Map(), exported: new Map() };
  const link = (local: string, name: string, from?: string): void => {
    if (from?.startsWith('.'))
      module.foreign.set(local, { name, file: join(dirname(file), from.replace(/ts$/, 'd.ts')) });
  };
  for (const statement of parseSync(file, source).program.body) {
    if (statement.type === 'ImportDeclaration')
      for (const part of statement.specifiers) {
        const name = part.type === 'ImportSpecifier' ? nameOf(part.imported) : '*';
        link(part.local.name, name, statement.source.value);
      }
    if (statement.type === 'ExportAllDeclaration') link('*', '*', statement.source.value);
    const isExport = statement.type === 'ExportNamedDeclaration';
    for (const part of isExport ? statement.specifiers : []) {
      const isType = isExport && [statement.exportKind, part.exportKind].includes('type');
      module.exported.set(nameOf(part.exported), { isType });
      if (isExport) link(nameOf(part.exported), nameOf(part.local), statement.source?.value);
    }
    const inner = (isExport && statement.declaration) || statement;
    for (const node of inner.type === 'VariableDeclaration' ? inner.declarations : [inner]) {
      if (!('id' in node) || !node.id || !('name' in node.id)) continue;
      const others = module.declared.get(node.id.name) ?? [];
      module.declared.set(node.id.name, [...others, node as Declaration]);
    }
  }
  return module;
}

class Listing {
  readonly lines = new Set<string>();
  readonly #modules = new Map<string, Module>();
  readonly #listed = new Set<Declaration[]>();

  addEntry(entry: string, file: string): void {
    const module = this.#open(file);
    for (const [name, { isType }] of module.exported) {
      this.lines.add(`'${entry}' exports ${isType ? 'type ' : ''}${name}`);
      const found = this.#find(module, name);
      if (!found) throw new Error(`${file} exports ${name}, which has no declaration.`);
      this.#list(found);
      if (isType) continue;
      // Only a class that is exported as a value can be constructed, or has its static members.
      for (const node of found.nodes)
        if (node.type === 'ClassDeclaration') this.#members(name, found.module, node, true);
    }
  }

  #open(file: string): Module {
    if (!this.#modules.has(file)) this.#modules.set(file, readModule(file));
    return this.#modules.get(file)!;
  }

  #find(module: Module, path: string): Found | undefined {
    const [name, within] = path.split('.');
    const nodes = module.declared.get(name);
    if (nodes) return { module, name, nodes };
    const link = module.foreign.get(name);
    if (link)
      return this.#find(this.#open(link.file), link.name === '*' ? (within ?? '') : link.name);
    const all = module.foreign.get('*');
    return all && this.#find(this.#open(all.file), path);
  }

  #list({ module, name, nodes }: Found): void {
    if (this.#listed.has(nodes)) return;
    this.#listed.add(nodes);
    for (const node of nodes) {
      if (node.type === 'ClassDeclaration' || node.type === 'TSInterfaceDeclaration')
        this.#members(name, module, node, false);
      else if (node.type === 'TSTypeAliasDeclaration')
        this.#type(name, module, node.typeAnnotation);
      else if (node.type === 'VariableDeclarator') {
        const type = (node.id as { typeAnnotation?: ESTree.TSTypeAnnotation }).typeAnnotation;
        if (type) this.#type(name, module, type.typeAnnotation);
        else this.#add('', module, node);
      } else this.#add('', module, node);
    }
  }

  /** A line for each case of a union and each field of an object, so that one more is an addition. */
  #type(name: string, module: Module, type: ESTree.TSType): void {
    if (type.type === 'TSTypeLiteral')
      for (const member of type.members) this.#add(`${name}.`, module, member);
    else if (type.type === 'TSUnionType')
      for (const one of type.types) this.#add(`${name} may be `, module, one);
    else this.#add(`${name} is `, module, type);
  }

  #members(owner: string, module: Module, node: Declaration, ofClass: boolean): void {
    if (node.type !== 'ClassDeclaration' && node.type !== 'TSInterfaceDeclaration') return;
    for (const member of node.body.body as Member[]) {
      const text = module.source.slice(member.start, member.end);
      if (
        !/^(#|private |protected )/.test(text) &&
        ofClass === /^(static |constructor\()/.test(text)
      )
        this.#add(`${owner}.`, module, member);
    }
    const bases = node.type === 'TSInterfaceDeclaration' ? node.extends : [node.superClass];
    for (const base of bases.filter((one) => one !== null && !ofClass)) {
      const found = this.#find(module, module.source.slice(base!.start, base!.end).split('<')[0]);
      if (!found) this.#add(`${owner} extends `, module, base!);
      else if (found.nodes[0].type === 'TSTypeAliasDeclaration')
        this.#add(`${owner} extends `, module, base!);
      else this.#members(owner, found.module, found.nodes[0], false);
    }
  }

  #add(prefix: string, module: Module, { start, end }: ESTree.Span): void {
    const text = module.source
      .slice(start, end)
      .replace(/\/\*.*?\*\//gs, '')
      .replace(/\s+/g, ' ')
      .replace(/^(declare function|abstract) |;$/g, '')
      .replace(/(?<=\(|, )\{[\w, :.]*\}(?=\??:)/g, 'options')
      .replace(/^(static )?(async )?get (\w+)\(\)/, '$1readonly $3');
    this.lines.add(
      prefix + text.replace(/^((?:static |readonly |set )+)(.*)/, '$2 [$1]').replace(/ \]$/, ']'),
    );
    // A name that is followed by a colon or a bracket is a field's, a parameter's or a method's.
    for (const [word] of text.matchAll(/(?<![\w.'"])[A-Za-z][\w.]*(?![\w.]|\??[:(])/g)) {
      const found = this.#find(module, word);
      if (found) this.#list(found);
    }
  }
}

export function listDeclarations(root: string): string[] {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
    exports: Record<string, { types: string }>;
  };
  const listing = new Listing();
  for (const [path, { types }] of Object.entries(exports))
    listing.addEntry(`sultana${path.slice(1)}`, join(root, types));
  return [...listing.lines];
}
