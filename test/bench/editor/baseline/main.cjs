// The least that a custom editor can do: show one line. It shares the extension host with the inspector,
// so it also logs that process's memory and its longest stall, four times a second.
const { appendFile } = require('node:fs/promises');
const { monitorEventLoopDelay } = require('node:perf_hooks');
const vscode = require('vscode');

exports.activate = () => {
  vscode.window.registerCustomEditorProvider('baseline', {
    openCustomDocument: (uri) => ({ uri, dispose() {} }),
    resolveCustomEditor(_document, panel) {
      panel.webview.html = '<!DOCTYPE html><p data-role="line">One line of text.</p>';
    },
  });

  const startedAt = Date.now();
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  stalls.enable();
  setInterval(() => {
    const sample = { time: Date.now(), megabytes: process.memoryUsage.rss() / 1e6, stall: stalls.max / 1e6 };
    // The host of a closed window lingers, so each host logs into a file of its own.
    void appendFile(`${process.env.BITSTREAM_HOST_LOGS}/${startedAt}`, `${JSON.stringify(sample)}\n`);
    stalls.reset();
  }, 250);
};
