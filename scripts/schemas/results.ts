// Reads the type of each command's result from the source, and states it as a JSON Schema.
import ts from 'typescript'
import type { z } from 'zod'

type Schema = z.core.JSONSchema.JSONSchema

const ROOT = 'src/cli/program.ts'
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.Preserve,
  types: [],
}

/** Results are plain data, so of all our packages only zod can take part in their types. Leaving out the rest saves seconds. */
function createProgram(): ts.Program {
  const host = ts.createCompilerHost(OPTIONS)
  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, OPTIONS)
  host.resolveModuleNameLiterals = (names, from) =>
    names.map(({ text }) =>
      /^(\.|zod$)/.test(text) && !text.includes('locales')
        ? ts.resolveModuleName(text, from, OPTIONS, host, cache)
        : { resolvedModule: undefined },
    )
  return ts.createProgram([ROOT], OPTIONS, host)
}

function descendants(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node)
  node.forEachChild((child) => void descendants(child, found))
  return found
}

function either(choices: Schema[]): Schema {
  const distinct = [...new Map(choices.map((choice) => [JSON.stringify(choice), choice])).values()]
  const values = distinct.flatMap((choice) => choice.enum ?? [])
  const rest = distinct.filter((choice) => !choice.enum)
  const isBoolean = values.length === 2 && values.every((value) => typeof value === 'boolean')
  const all: Schema[] = [
    ...(isBoolean ? [{ type: 'boolean' as const }] : values.length > 0 ? [{ enum: values }] : []),
    ...rest,
  ]
  return all.length === 1 ? all[0] : { anyOf: all }
}

function objectSchema(checker: ts.TypeChecker, type: ts.Type, within: ts.Type[]): Schema {
  const members = checker.getPropertiesOfType(type).flatMap((symbol) => {
    const own = checker.getTypeOfSymbol(symbol)
    const choices = own.isUnion() ? own.types : [own]
    const defined = choices.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined))
    if (defined.length === 0) return []
    const description = ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ')
    const schema = { ...schemaOf(checker, own, within), ...(description && { description }) }
    return [
      {
        name: symbol.name,
        schema,
        isRequired: defined.length === choices.length && !(symbol.flags & ts.SymbolFlags.Optional),
      },
    ]
  })
  const others = checker.getIndexInfosOfType(type).at(0)
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(({ name, schema }) => [name, schema])),
    required: members.filter(({ isRequired }) => isRequired).map(({ name }) => name),
    ...(others && { additionalProperties: schemaOf(checker, others.type, within) }),
  }
}

/** `within` holds the types that enclose this one. Where a type holds itself, the inner one may be anything. */
function schemaOf(checker: ts.TypeChecker, type: ts.Type, within: ts.Type[] = []): Schema {
  const { flags } = type
  const inner = (each: ts.Type) => schemaOf(checker, each, [...within, type])
  if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || within.includes(type)) return {}
  if (flags & ts.TypeFlags.Never) return { not: {} }
  if (type.isUnion()) return either(type.types.filter((each) => !(each.flags & ts.TypeFlags.Undefined)).map(inner))
  if (type.isStringLiteral() || type.isNumberLiteral()) return { enum: [type.value] }
  if (flags & ts.TypeFlags.BooleanLiteral) return { enum: [checker.typeToString(type) === 'true'] }
  if (flags & ts.TypeFlags.StringLike) return { type: 'string' }
  if (flags & ts.TypeFlags.Number) return { type: 'number' }
  if (flags & ts.TypeFlags.Null) return { type: 'null' }
  if (!checker.isArrayType(type) && !checker.isTupleType(type)) return objectSchema(checker, type, [...within, type])
  const items = checker.getTypeArguments(type as ts.TypeReference).map(inner)
  if (checker.isArrayType(type)) return { type: 'array', items: items[0] }
  const { minLength, fixedLength } = (type as ts.TupleTypeReference).target
  if (minLength < items.length || fixedLength < items.length) return { type: 'array', items: either(items) }
  return { type: 'array', prefixItems: items, minItems: items.length, maxItems: items.length }
}

export class Results {
  private readonly program = createProgram()
  private readonly checker = this.program.getTypeChecker()

  /** An analysis's result is the last type argument of the `analysis` that its folder exports. */
  ofAnalysis(kind: string): Schema {
    const type = this.checker.getTypeOfSymbol(this.exported(`analyses/${kind}/analysis.ts`, 'analysis'))
    return this.stamped(this.checker.getTypeArguments(type as ts.TypeReference).slice(-1))
  }

  /** Any other command's is whatever its `define…` function hands to `printOutcome`, by way of any function of the command line. */
  ofCommand(name: string): Schema {
    const definer = this.exported('cli/commands/', `define${name[0].toUpperCase()}${name.slice(1)}`)
    const reached = new Set<ts.Node>(definer.declarations)
    const outcomes: ts.Type[] = []
    for (const declaration of reached) {
      for (const node of descendants(declaration)) {
        if (ts.isCallExpression(node) && node.expression.getText() === 'printOutcome')
          outcomes.push(this.checker.getTypeAtLocation(node.arguments[1]))
        const used = ts.isIdentifier(node) ? this.declarationOf(node) : undefined
        if (used && ts.isFunctionDeclaration(used) && used.getSourceFile().fileName.includes('src/cli/'))
          reached.add(used)
      }
    }
    if (outcomes.length === 0) throw new Error(`The command ${name} never calls printOutcome`)
    return this.stamped(outcomes)
  }

  private declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    // Looking up a property would check the whole expression before it.
    if (ts.isPropertyAccessExpression(name.parent) || !ts.isCallExpression(name.parent)) return undefined
    const symbol = this.checker.getSymbolAtLocation(name)
    return (symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol)
      ?.valueDeclaration
  }

  private exported(path: string, name: string): ts.Symbol {
    for (const file of this.program.getSourceFiles().filter(({ fileName }) => fileName.includes(`src/${path}`))) {
      const module = this.checker.getSymbolAtLocation(file)
      const symbol = module && this.checker.tryGetMemberInModuleExports(name, module)
      if (symbol) return symbol
    }
    throw new Error(`Nothing in src/${path} exports ${name}, so its result has no schema`)
  }

  /** With the warnings, seed and version that every result has. */
  private stamped(types: readonly ts.Type[]): Schema {
    const stamp = schemaOf(
      this.checker,
      this.checker.getDeclaredTypeOfSymbol(this.exported('service/execute.ts', 'Result')),
    )
    const forms = types
      .flatMap((type) => (type.isUnion() ? type.types : [type]))
      .map((type) => schemaOf(this.checker, type))
    const schemas = forms.map((form) => ({
      ...form,
      properties: { ...form.properties, ...stamp.properties },
      required: [...new Set([...(form.required ?? []), ...(stamp.required ?? [])])],
    }))
    return { type: 'object', ...either(schemas) }
  }
}
