// The hooks as `module.register` takes them. Node cannot take those off, so a shared flag makes them pass all on.
import * as hooks from "./hooks.ts";

let isOff: Int32Array = new Int32Array(1);

export function initialize(flag: Int32Array): void {
  isOff = flag;
}

export const resolve: typeof hooks.resolve = (specifier, context, next) =>
  Atomics.load(isOff, 0) ? next(specifier, context) : hooks.resolve(specifier, context, next);

export const load: typeof hooks.load = (url, context, next) =>
  Atomics.load(isOff, 0) ? next(url, context) : hooks.load(url, context, next);
