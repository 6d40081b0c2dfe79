// The peers' npm packages, which peers.mk installs in the build folder.
import { readFileSync } from "node:fs";
import { BUILD } from "../record.mjs";

const FOLDER = `${BUILD}/peers/node_modules`;

export const versionOf = (name) => JSON.parse(readFileSync(`${FOLDER}/${name}/package.json`)).version;

export const startModule = async (path, options) => (await import(`${FOLDER}/${path}`)).default(options);
