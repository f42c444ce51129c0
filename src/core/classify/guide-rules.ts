// What tells a step of an upgrade guide from the text around it.
import { anyOf } from "./rule.ts";

/** The title of a section that asks nothing of the reader. */
export const NOT_A_STEP: RegExp = anyOf(
  /^(?:(?:table of )?contents|toc|intro(?:duction)?|overview|summary|background|motivation|preface|highlights|about|conclusion|tl;?dr)\b/,
  /^(?:install(?:ation|ing)?|get(?:ting)? (?:started|help)|(?:need |further |more )?help|support|feedback|questions|faq|troubleshooting|thanks|acknowledg\w+|credits|contributors|see also|resources|references|next steps|further reading)(?: [^`]*)?$(?<!removed|dropped|changed|for .*)/,
  /\b(?:new features?|what['’]?s new|what is new|new (?:apis?|functionality|in)|improvements|enhancements|bug ?fixes|non[- ]breaking|codemods?|(?:code transformation|migration|upgrade) (?:tool|script|helper)s?|long[- ]term support|known issues|general advice|estimated upgrade time|impact changes|prerequisites?|gradual migration)\b/,
  /^(?:(?:[\w-]+ ){0,2}(?<!(?:removed|deprecated|changed|dropped) )features|added|additions|fixed|fixes|.*\bmigration path|(?:upgrade|migration) (?:process|strategy|steps)|how to upgrade|before (?:you|upgrading).*|continue using.*|why\b.*|introduc\w+ .*)\W*$/,
);

/** The title of a sub-section that only explains the step above it. */
export const EXPLANATION: RegExp =
  /^(?:before|after|old|new|now|previously|examples?|migration(?: steps| path)?|how to \w+.*|rationale|reasons?|discussion|details|solutions?|workarounds?|impact|usage|note|synopsis|what(?: has)? changed|action required|step \d.*|option \w\b.*|v?\d[\d.x]*(?: syntax| api)?)\W*$|\?$/i;

/** Words by which a title or a text says that something was taken away or works differently. */
export const SAYS_BREAKING: RegExp = anyOf(
  /\b(?:remov|renam|replac|dropp?|delet|deprecat|supersed|requir|forbid|disallow|incompatib|unsupported|break)\w*/,
  /\b(?:no longer|any ?more|instead|must|ha(?:s|ve) to|needs? to|moved?|changed|now|stricter|minimum|by default|defaults? to|you should|make sure|switch\w*|update your)\b/,
  /[-=]>|→|^[-+] .*\n[-+] /,
);

/** An item that gives and takes nothing. */
export const ADDS_ONLY: RegExp = anyOf(
  /^(?:add(?:ed|s)? (?:support|an? (?:new|optional)|new|the ability)|new (?!default|signature)|introduc|you can now|it is now possible|improve|fix(?:ed|es)?\b|thanks)/,
  /^[^.]*\b(?:can now|now (?:also )?supports?|is now (?:available|supported|possible))\b/,
);

export const OFFERS_TOOL: RegExp =
  /\bcodemods?\b|\bcan be automat|\bautomatically (?:migrat|upgrad|adapt|convert|fix)/i;

export const DEPRECATES: RegExp = /\bdeprecat/i;

/** What was deprecated before, and is gone now. */
export const IS_GONE: RegExp =
  /(?<!\b(?:be|for|before|until|its|their) )\b(?:remov(?:e[ds]?|als?)|dropp?(?:ed)?|deleted)\b|no longer|now errors?/i;
