// The icons are inlined as SVG, because the icon font is 120 KB, and a page fetches it only after its first paint.
import arrowDown from '@vscode/codicons/src/icons/arrow-down.svg';
import arrowSwap from '@vscode/codicons/src/icons/arrow-swap.svg';
import arrowUp from '@vscode/codicons/src/icons/arrow-up.svg';
import check from '@vscode/codicons/src/icons/check.svg';
import checklist from '@vscode/codicons/src/icons/checklist.svg';
import chevronDown from '@vscode/codicons/src/icons/chevron-down.svg';
import close from '@vscode/codicons/src/icons/close.svg';
import debugStepBack from '@vscode/codicons/src/icons/debug-step-back.svg';
import debugStepOver from '@vscode/codicons/src/icons/debug-step-over.svg';
import error from '@vscode/codicons/src/icons/error.svg';
import fileBinary from '@vscode/codicons/src/icons/file-binary.svg';
import fileText from '@vscode/codicons/src/icons/file-text.svg';
import graph from '@vscode/codicons/src/icons/graph.svg';
import info from '@vscode/codicons/src/icons/info.svg';
import inspect from '@vscode/codicons/src/icons/inspect.svg';
import lightbulb from '@vscode/codicons/src/icons/lightbulb.svg';
import pass from '@vscode/codicons/src/icons/pass.svg';
import question from '@vscode/codicons/src/icons/question.svg';
import search from '@vscode/codicons/src/icons/search.svg';
import settings from '@vscode/codicons/src/icons/settings.svg';
import warning from '@vscode/codicons/src/icons/warning.svg';
import zoomIn from '@vscode/codicons/src/icons/zoom-in.svg';
import zoomOut from '@vscode/codicons/src/icons/zoom-out.svg';

export const CODICONS = {
  'arrow-down': arrowDown,
  'arrow-swap': arrowSwap,
  'arrow-up': arrowUp,
  check,
  checklist,
  'chevron-down': chevronDown,
  close,
  'debug-step-back': debugStepBack,
  'debug-step-over': debugStepOver,
  error,
  'file-binary': fileBinary,
  'file-text': fileText,
  graph,
  info,
  inspect,
  lightbulb,
  pass,
  question,
  search,
  settings,
  warning,
  'zoom-in': zoomIn,
  'zoom-out': zoomOut,
};

export type IconName = keyof typeof CODICONS;
