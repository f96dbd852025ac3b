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
const CANVAS = /(?:^|\/)((([^/_]+(?:_[^/_\d]+)*?)(_late)?_(\d+)_(\d+)_)([^/]+?)\.\w+)((?:\/.*)?)$/i;

/** Undefined for a path that is no platform's. */
export function senderOf(path: string): Sender | undefined {
  const moodle = MOODLE.exec(path);
  if (moodle) {
    const [, prefix, name, id, rest] = moodle;
    return {
      name: name.normalize(),
      id,
      late: false,
      upload: 0,
      rest,
      feedback: `${prefix}feedback.html`,
    };
  }
  const canvas = CANVAS.exec(path);
  if (!canvas) return undefined;
  const [, file, prefix, name, late, id, upload, stem, inner] = canvas;
  const rest = file.slice(prefix.length) + inner;
  return {
    name: name.normalize(),
    id,
    late: !!late,
    upload: +upload,
    rest,
    feedback: `${prefix}${stem}.html`,
  };
}

/** Canvas adds "-1" to a name that a student used before, and browsers add " (1)". */
export const versionOf = (path: string): number =>
  Number(/(?:-(\d{1,2})| ?\((\d+)\))\.ipynb$/i.exec(path)?.slice(1).find(Boolean) ?? 0);
