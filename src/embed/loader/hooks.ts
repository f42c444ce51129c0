import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from "node:module";
import { fileURLToPath } from "node:url";
import { isKind } from "./kinds.ts";
import { pastExports } from "./locate.ts";
import { moduleOf } from "./module.ts";
import { withoutMark, withSeparateCacheKeys } from "./twins.ts";

/** Its result is a promise exactly when that of the next hook is, so that one hook serves both of Node's chains. */
export type Hook<Context, Output> = (
  subject: string,
  context: Context,
  next: (subject: string, context: Context) => Output | Promise<Output>,
) => Output | Promise<Output>;

export const resolve: Hook<ResolveHookContext, ResolveFnOutput> = (written, context, next) => {
  const { type, ...others } = context.importAttributes ?? {};
  if (!isKind(type)) return next(written, context);
  const specifier = withoutMark(written);
  // Here and not in `load`, which is skipped once the module is cached.
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    const error = new TypeError(
      `The import attribute "${unknown}" is not supported with type "${type}", in ${specifier}.`,
    );
    throw Object.assign(error, { code: "ERR_IMPORT_ATTRIBUTE_UNSUPPORTED" });
  }
  const recover = (error: unknown): ResolveFnOutput => ({
    url: pastExports(error, specifier, context.parentURL),
    shortCircuit: true,
  });
  try {
    const resolved = next(specifier, context);
    return resolved instanceof Promise ? resolved.catch(recover) : resolved;
  } catch (error) {
    return recover(error);
  }
};

function keepingTwinsApart(loaded: LoadFnOutput): LoadFnOutput {
  if (!loaded.format?.startsWith("module") || !loaded.source) return loaded;
  const source = withSeparateCacheKeys(
    typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source),
  );
  return source === null ? loaded : { ...loaded, source };
}

export const load: Hook<LoadHookContext, LoadFnOutput> = (url, context, next) => {
  const type = context.importAttributes?.type;
  if (isKind(type) && url.startsWith("file:"))
    return { format: "module", source: moduleOf(type, fileURLToPath(url)), shortCircuit: true };
  const loaded = next(url, context);
  return loaded instanceof Promise ? loaded.then(keepingTwinsApart) : keepingTwinsApart(loaded);
};
