import { anyOf } from "../../core/classify/rule.ts";

/** Plain subjects that tell of work which no user sees, even where it touches the product's files. */
const HOUSEKEEPING = anyOf(
  /\bdev(?:elopment)?[- ]?(?:scripts?|dependenc(?:y|ies)|deps)\b|\b(?:test|ci)[- ]only\b|\.DS_Store\b/,
  /^(?:refactor|dry (?:out|up)|tidy|clean ?up (?:the )?(?:code|imports|tests?)|re-?(?:format|fmt)\b|run (?:prettier|black|rustfmt|gofmt|cargo fmt|rubocop))/,
  /^(?:add|fix|update|improve|remove|clarify)\w* (?:an? |the |some |more )?(?:code )?comments? (?:explaining|about|on why)\b/,
  /^(?:fix|address|silence|resolve|appease|satisfy)\w* (?:\w+ ){0,2}(?:lint(?:er|ing)?|clippy|rubocop|mypy|flake8|ruff|flaky)\b(?! (?:rule|plugin))/,
  /^(?:move|extract|split)\w* .{1,60} (?:to|into) (?:an? |its |their )?(?:separate|own) (?:files?|functions?|methods?)$/,
  /^remov\w+ (?:\w+ )?(?:dead code|unused (?:code|imports?|variables?))|\btypos? in (?:an? |the )?comments?\b/,
  /^updat\w+ (?:the )?change ?log\b(?: for\b|$)|^(?:updat|prepar)\w+ .{1,60} for (?:the )?(?:v?\d[\w.-]* )?(?:pre-?)?release$/,
);

export const isHousekeeping = (description: string): boolean => HOUSEKEEPING.test(description);
