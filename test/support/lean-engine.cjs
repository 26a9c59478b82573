// A window's engine spends much of a short test compiling, once for each thread. So here it has one thread, and
// optimises later. The tests of the package and of cancelling run it as it ships.

if (process.type === 'browser') {
  const { utilityProcess } = require('electron');
  const { fork } = utilityProcess;
  utilityProcess.fork = (script, args, options) => fork(__filename, [script, ...args], options);
} else {
  const os = require('node:os');
  os.availableParallelism = () => 1;
  require('node:v8').setFlagsFromString('--invocation-count-for-turbofan=30000');
  require(process.argv[2]);
  // Most of its runs are cancelled by a test's next edit, which comes sooner if it gives way.
  os.setPriority(Math.max(os.constants.priority.PRIORITY_BELOW_NORMAL, os.getPriority()));
}
