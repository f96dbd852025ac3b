/** The names that Moodle and Canvas give to what students hand in. */

/** Who handed a file in, as its path tells. */
export interface Sender {
  name: string;
  id: string;
  late: boolean;
  /** The larger is the later upload. */
  upload: number;
  /** The file's path without the platform's part. */
  rest: string;
  /** The name under which the platform takes a page of feedback back. */
  feedback: string;
}

/** `Full Name_123_assignsubmission_file_`, as a folder or before the file's own name. */
const MOODLE = /(?:^|\/)(([^/]+)_(\d+)_assignsubmission_(?:file|onlinetext)(?:_?\/|_))(.*)$/;
/** `lastfirst_LATE_123_4567_name.ipynb`: the student's id, then the upload's. */
const CANVAS = /^([^_]+(?:_[^_\d]+)*?)(_late)?_(\d+)_(?:(\d+)_(.+\.\w+)|((?:text|link)\.html))$/i;
/** `LATE_anon_Ab3dE_4567_name.ipynb`, where the teacher marks anonymously. */
const CANVAS_ANONYMOUS = /^(LATE_)?anon_([a-z\d]{5})_(?:(\d+)_(.+\.\w+)|((?:text|link)\.html))$/i;

function fromMoodle(path: string): Sender | undefined {
  const [, prefix, name, id, rest] = MOODLE.exec(path) ?? [];
  if (!prefix) return undefined;
  const feedback = `${prefix}feedback.html`;
  return { name: name.normalize(), id, late: false, upload: 0, rest, feedback };
}

/** `file` is as Canvas named it, and `inner` the path within it if it is a zip. */
function fromCanvas(file: string, inner: string[]): Sender | undefined {
  const anonymous = CANVAS_ANONYMOUS.exec(file)?.slice(1);
  const parts = anonymous ? ["anon", ...anonymous] : CANVAS.exec(file)?.slice(1);
  if (!parts) return undefined;
  const [name, late, id, upload = 0, uploaded, typed] = parts;
  return {
    name: name.normalize(),
    id,
    late: !!late,
    upload: Number(upload),
    rest: [uploaded ?? typed, ...inner].join("/"),
    feedback: file.replace(/\.\w+$/, ".html"),
  };
}

/** Undefined for a path that is no platform's. */
export function senderOf(path: string): Sender | undefined {
  const parts = path.split("/");
  const canvas = parts.map((part, i) => fromCanvas(part, parts.slice(i + 1)));
  return fromMoodle(path) ?? canvas.find(Boolean);
}

/** Canvas adds "-1" to a name that a student used before, and browsers add " (1)". */
const VERSION = /(?:-(\d{1,2})| ?\((\d+)\))(?=\.\w+$)/;

/** Zero for a name with no such ending. */
export const versionOf = (path: string): number =>
  Number(VERSION.exec(path)?.slice(1).find(Boolean) ?? 0);

/** The name as the student gave it. */
export const withoutVersion = (path: string): string => path.replace(VERSION, "");

/**
 * The senders of a class's files. A name like `ann_2025_10_hw.ipynb` only looks like Canvas's, which
 * shows when its id comes with two students' names, or its upload's with two notebooks.
 */
export function sendersOf(paths: string[]): Map<string, Sender> {
  const found = paths.flatMap((path): [string, Sender][] => {
    const sender = senderOf(path);
    return sender ? [[path, sender]] : [];
  });
  const uploads = found
    .map(([, { name, id, upload, rest }]) => ({ name, id, upload, file: rest.split("/")[0] }))
    .filter(({ upload, file }) => upload > 0 && /\.(ipynb|zip)$/i.test(file));
  const mistaken = uploads.filter((a) =>
    uploads.some((b) => {
      const isOtherFile =
        a.upload === b.upload && withoutVersion(a.file) !== withoutVersion(b.file);
      return a.id === b.id && (a.name !== b.name || isOtherFile);
    }),
  );
  const ids = new Set(mistaken.map(({ id }) => id));
  return new Map(found.filter(([, { id }]) => !ids.has(id)));
}
