#!/usr/bin/env node
// Starts the bundle from V8's code cache, which saves a quarter of a small check's time.
// Under a Node other than the one that built it, V8 refuses the cache and compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/bundle.js`;
const cache = `${__dirname}/bundle.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
module.exports = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
module.exports.runInThisContext()(require, require('node:url').pathToFileURL(filename));
