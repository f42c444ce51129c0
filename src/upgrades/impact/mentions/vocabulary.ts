import type { Language } from "./syntax.ts";

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** Never the name of a package's own API. */
const RESERVED = words(`true false null undefined void any unknown never this self new class const let var function
  return import export from as async await if else for in of is not and or def None True False NaN require default
  typeof instanceof str int bool float dict`);

const GLOBALS: Record<Language, ReadonlySet<string>> = {
  javascript: words(`Array ArrayBuffer BigInt Boolean Buffer Date Error TypeError RangeError Function Intl JSON Map Math
    Number Object Promise Proxy Reflect RegExp Set String Symbol URL URLSearchParams Uint8Array WeakMap WeakSet
    AbortController AbortSignal FormData console process document window navigator localStorage sessionStorage
    globalThis fetch setTimeout setInterval clearTimeout clearInterval parseInt parseFloat encodeURIComponent
    decodeURIComponent structuredClone __dirname __filename`),
  python: words(`print len list set tuple bytes range open type object isinstance getattr setattr hasattr sorted
    Exception ValueError TypeError KeyError IndexError RuntimeError AttributeError ImportError OSError
    NotImplementedError DeprecationWarning FutureWarning UserWarning __name__ __init__ __main__`),
};

/** Names that so much code uses that finding one says nothing, unless it is seen to come from the package. */
const COMMON = words(`
  abort accept action active add address after agent alias all app append apply arg args argv array assert assign at
  attr attributes auth auto base before begin bind block body boolean buffer build button bytes cache call callback
  cancel catch change channel check child children clear cli click client clone close code collection color column
  columns command commit compile component components concat config configure connect connection constructor contains
  content context cookie cookies copy core count create css ctx current cursor cwd data database date db debug decode
  define delay delete dependencies description destroy dev dir direction disable disabled dispatch dist done drop
  duration each element emit empty enable enabled encode encoding end engine entries entry env err error errors
  event events every exclude exec execute exists exit exports extend extends extension extensions fetch field fields
  file filename files fill filter finally find first flag flags flat flush fn force form format get global group
  handle handler has hash head header headers height hidden history hook hooks host hostname href html http https icon
  id ignore image include includes index info init input insert install instance item items join js json key keys
  kind kwargs label lang language last layout left legacy length level limit line lines link list listen load loader
  loading local locale location lock log logger logging loop lower main map match max merge message messages meta
  metadata method methods min mode model models module modules name names namespace next node none now number object
  off offset ok on once only open option optional options opts order origin output overrides package page param
  params parent parse parser password patch path pathname paths pattern payload pipe placeholder plugin plugins pop
  port position post prefix print process production promise prop properties props protocol prototype proxy public
  push put query queue range raw read ready reason reduce ref register reject reload remove render replace req request
  required res reset resolve response result results retry reverse right role root route router routes row rows rule
  rules run save schema scope script search secret select send serialize server service session set settings setup
  shift show signal size skip slice socket some sort source splice split src stack start state static stats status
  stderr stdin stdout step stop storage store stream strict string stringify strip style styles subscribe success sum
  sync table tag tags target task template test text theme then throw time timeout timestamp title to token top total
  transform trim type types update upper uri url use user username util utils validate value values variant verbose
  version view wait warn warning watch width window worker wrap write yaml
  forEach toString toJSON valueOf hasOwnProperty indexOf isArray startsWith endsWith toLowerCase toUpperCase flatMap
  findIndex addEventListener removeEventListener preventDefault querySelector getElementById innerHTML className
  onClick onChange onSubmit onError onClose defaultValue fileName filePath statusCode readFile writeFile NODE_ENV
  node_modules startswith endswith substring substr toFixed charAt charCodeAt padStart padEnd replaceAll matchAll
  lastIndexOf localeCompare toISOString toLocaleString getTime unshift repeat findLast trimStart trimEnd
  lstrip rstrip rsplit splitlines setdefault isoformat strftime readline readlines
`);

export const isReserved = (name: string): boolean => RESERVED.has(name);

export const isGlobal = (name: string, language: Language): boolean => GLOBALS[language].has(name);

export const isCommon = (name: string): boolean =>
  name.length < 3 || COMMON.has(name) || COMMON.has(name.toLowerCase());

/** Several words in one name, such as `keepAlive`, `ssl_context` or `no-shadow`. */
export const isCompound = (name: string): boolean => /[a-z\d][A-Z]|[A-Z]{2}[a-z]{2}|[a-zA-Z\d][_/-][a-zA-Z]/.test(name);
