// Runs a search in JavaScript for kmpcheck. check/supervise/driver.h has the protocol.
// As a .js file, it would be an ES module wherever a package.json above it says so.
"use strict";
const fs = require("fs");
const Module = require("module");
const paths = require("path");
const url = require("url");
const util = require("util");
const vm = require("vm");

const PROTOCOL = 2;
const LONGEST_MESSAGE = 160;
const BRIEFLY = { breakLength: Infinity, compact: true, maxArrayLength: 100 };
const NAME = /[A-Za-z_$][\w$]*/g;
// Added to the file's end, so that its lines keep their numbers and its scope can be reached.
const PEEK = "function () { return eval(arguments[0]); }";

const [file, orderText] = process.argv.splice(2);
const order = JSON.parse(orderText);
const path = fs.realpathSync(file);
const address = url.pathToFileURL(path).href;
const source = fs.readFileSync(path, "utf8").replace(/^\uFEFF/, "");
const exit = process.exit.bind(process);

function hasModuleSyntax(vm, code) {
    try {
        vm.compileFunction(code.replace(/^#!/, "//"));
        return false;
    } catch (error) {
        return /\b(import|export|await)\b/.test(error.message);
    }
}

// Code that is written for a bundler has no package.json to say "module", and omits ".js".
const HOOKS = `
import fs from "node:fs";
import vm from "node:vm";
${hasModuleSyntax}
export async function resolve(name, context, next) {
    try {
        return await next(name, context);
    } catch (error) {
        for (const ending of name.startsWith(".") ? [".js", "/index.js"] : [])
            try { return await next(name + ending, context); } catch {}
        throw error;
    }
}
export async function load(address, context, next) {
    const subject = address === ${JSON.stringify(address)};
    if (subject || /^file:.*[.]js$/.test(address)) {
        const code = fs.readFileSync(new URL(address), "utf8");
        const source = code + (subject ? "\\n;export const kmpcheckPeek = ${PEEK};" : "");
        if (subject || hasModuleSyntax(vm, code))
            return { format: "module", source, shortCircuit: true };
    }
    return next(address, context);
}`;

// Gives what the file exports, what a call names that by, and a way to evaluate in its scope.
async function load() {
    if (/\bdocument\.write/.test(source))
        globalThis.document = { write: console.log, writeln: console.log };
    if (/[.]mjs$/i.test(path) || (!/[.]cjs$/i.test(path) && hasModuleSyntax(vm, source))) {
        if (Module.register) Module.register("data:text/javascript," + encodeURIComponent(HOOKS));
        const { kmpcheckPeek, ...exported } = await import(address);
        // A node without hooks shows only what is exported.
        const outside = (code) => new Function("names", `with (names) return ${code}`)(exported);
        return { exported, prefix: "exports", peek: kmpcheckPeek || outside };
    }
    const subject = new Module(path, module);
    subject.filename = path;
    subject.paths = Module._nodeModulePaths(paths.dirname(path));
    subject._compile(`${source}\n;arguments[2].kmpcheckPeek = ${PEEK};`, path);
    return { exported: subject.exports, prefix: "module.exports", peek: subject.kmpcheckPeek };
}

const codeOf = (value) => Function.prototype.toString.call(value);
const isClass = (value) => /^class\b/.test(codeOf(value));

// Those without a default. With `wanted`, others up to that many, and the next.
function parameters(value, wanted = -1) {
    let code = codeOf(value).replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
    if (isClass(value)) code = (code.match(/\bconstructor\s*\([^]*/) || ["()"])[0];
    const list = code.match(/^([\w$]+)\s*=>/) || code.match(/\(([^)]*)\)/) || ["", ""];
    const parts = list[1].split(",").filter((part) => part.trim() && !part.includes("..."));
    const count = Math.max(value.length, Math.min(wanted, parts.length));
    const length = wanted >= 0 && parts.length > count ? count + 1 : count;
    const nameAt = (i) => ((parts[i] || "").match(NAME) || ["_"])[0];
    return Array.from({ length }, (_, i) => ({ name: nameAt(i), optional: i === count }));
}

function members(owner) {
    if (Object(owner) !== owner || Array.isArray(owner) || ArrayBuffer.isView(owner)) return [];
    return Object.entries(Object.getOwnPropertyDescriptors(owner))
        .filter(([key]) => /^(?!(constructor|prototype|super_)$)[A-Za-z_$][\w$]*$/.test(key))
        .map(([key, property]) => [key, property.value]);
}

// Each value that the top level of the file has a name for.
function topLevel(peek) {
    return [...new Set(source.match(NAME))].flatMap((name) => {
        try {
            return /^(module|exports|require|arguments|this|global|globalThis|process)$/.test(name)
                ? [] : [[name, peek(`(${name})`)]];
        } catch {
            return [];
        }
    });
}

function functions({ exported, prefix, peek }) {
    const isFunction = (value) => typeof value === "function";
    const isOwn = (value) => isFunction(value) && source.includes(codeOf(value));
    const inside = (owner) => members(owner).map(([, value]) => value);
    const offered = new Set([exported, ...inside(exported), ...inside(exported).flatMap(inside)]);
    const seen = new Set();
    const listed = [];
    const values = new Map(topLevel(peek));
    // The functions that another name, or a table, leads to.
    function behind(name) {
        const value = values.get(name);
        const items = Array.isArray(value) ? value : [value, ...inside(value)];
        return items.filter(isFunction).map((item) => item.name);
    }
    function add(name, value, open, reached_as, parameters, constructed) {
        const isPublic = open && !/(^|\.)_[^.]*$/.test(name);
        const code = codeOf(value);
        const at = source.indexOf(code);
        const line = at < 0 ? 0 : source.slice(0, at).split("\n").length;
        const body = code.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").replace(/^[^(=]*/, "");
        const names = [...new Set(body.match(NAME))];
        const uses = [...names, ...names.flatMap(behind)].join(" ");
        listed.push({ name, public: isPublic, line, uses, reached_as, parameters, constructed });
    }
    function visit(name, call, value, depth) {
        if (seen.has(value)) return;
        seen.add(value);
        const open = offered.has(value);
        if (isOwn(value) || (isFunction(value) && open)) {
            const methods = members(value.prototype).filter(([, method]) => isFunction(method));
            const first = parameters(value, methods.length ? -1 : 2);
            if (!methods.length && !isClass(value)) add(name, value, open, call, first);
            for (const [key, method] of methods) {
                const own = parameters(method, 2 - first.length);
                add(`${name}.${key}`, method, open, `new ${call}`, [...first, ...own], first.length);
            }
        }
        for (const [key, member] of depth ? members(value) : [])
            visit(`${name}.${key}`, `${call}.${key}`, member, depth - 1);
    }
    for (const [name, value] of values) visit(name, name, value, 1);
    const stem = paths.parse(path).name;
    const named = (value) =>
        (isOwn(value) && !/^(default|exports)$/.test(value.name) && value.name) || stem;
    visit(named(exported), prefix, exported, 0);
    for (const [key, value] of members(exported))
        visit(key === "default" ? named(value) : key, `${prefix}.${key}`, value, 1);
    for (const [key, method] of members(String.prototype).filter(([, value]) => isOwn(value)))
        add(key, method, true, "", [{ name: "text" }, ...parameters(method, 1)], 1);
    return listed;
}

function searchOf(call, { exported, peek }) {
    return peek(`(exports) => (text, pattern, n, m, from) => (${call}\n)`)(exported);
}

function printedBy(search, given) {
    let output = "";
    process.stdout.write = (chunk) => Boolean((output += chunk));
    search(...given);
    return "printed " + Buffer.from(output).toString("hex");
}

const oneLine = (text) => text.slice(0, LONGEST_MESSAGE).replace(/[^ -~]/g, "?");
const show = (value) => util.inspect(value, BRIEFLY);
const messageOf = (error) =>
    oneLine(error instanceof Error ? String(error).split("\n")[0] : show(error));
const isInteger = (value) => Number.isSafeInteger(value) || typeof value === "bigint";

function lineOf(error) {
    const stack = String(error && error.stack);
    for (const name of [address, path]) {
        const at = stack.indexOf(name + ":");
        if (at >= 0) return parseInt(stack.slice(at + name.length + 1), 10) || 0;
    }
    return 0;
}

// The engine's own errors are of these types, and are made where the code has no `new` for them.
function isOnPurpose(error) {
    if (![TypeError, RangeError, ReferenceError].includes(Object(error).constructor)) return true;
    const line = source.split("\n")[lineOf(error) - 1] || "";
    const [, column] = String(error.stack).match(/^ +at .*:(\d+)\)?$/m) || [];
    return /^(new\s+)?\w*Error\b/.test(line.slice(column - 1));
}

function replyTo(answer) {
    if (answer === null || answer === undefined) return "null";
    if (typeof answer === "boolean" || isInteger(answer)) return String(answer);
    if (typeof answer === "object" && answer[Symbol.iterator]) {
        answer = Array.from(answer);
        if (answer.every(isInteger)) return "list " + answer.join(" ");
    }
    return "other " + oneLine(show(answer));
}

function* requests() {
    const block = Buffer.alloc(1 << 16);
    let unfinished = "";
    for (let got; (got = fs.readSync(3, block, 0, block.length, null)) > 0; ) {
        const lines = block.toString("latin1", 0, got).split("\n");
        lines[0] = unfinished + lines[0];
        unfinished = lines.pop();
        yield* lines;
    }
}

function answer(search, request) {
    const decode = (field) => {
        const bytes = Buffer.from(field === "-" ? "" : field, "hex");
        return order.bytes ? bytes : bytes.toString(order.unit === 2 ? "utf16le" : "latin1");
    };
    const [pattern, text] = request.slice(0, 2).map(decode);
    const n = order.bound ? Number(request[2]) : text.length;
    const from = order.start ? Number(request.pop()) : 0;
    const given = [text, pattern, n, pattern.length, from];
    try {
        return order.printed ? printedBy(search, given) : replyTo(search(...given));
    } catch (error) {
        const message = messageOf(error);
        if ("catches" in order && message.startsWith(order.catches) && isOnPurpose(error))
            return order.caught;
        return `raised ${lineOf(error)} ${message}`;
    }
}

function say(reply) {
    const bytes = Buffer.from(reply + "\n");
    for (let sent = 0; sent < bytes.length; ) sent += fs.writeSync(4, bytes, sent);
}

async function main() {
    if (order.protocol !== PROTOCOL) throw new Error(`this driver speaks protocol ${PROTOCOL}`);
    process.stdout.write = () => true;
    delete process.env.FORCE_COLOR; // The codes of colours would be read as printed numbers.
    util.inspect.defaultOptions.maxArrayLength = null; // And so would "... 1 more item".
    const subject = await load();
    const search = order.call && searchOf(order.call, subject);
    if (order.list) {
        fs.writeFileSync(4, JSON.stringify(functions(subject)));
    } else {
        say("ready");
        for (const line of requests()) say(answer(search, line.split(" ")));
    }
    exit(0);
}

main().catch((error) => {
    const line = lineOf(error);
    fs.writeSync(2, messageOf(error) + (line ? ` (line ${line})\n` : "\n"));
    exit(1);
});
