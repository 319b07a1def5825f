using Modeling;
using Modeling.Cli;

// Under mpirun, the first rank speaks for all.
using var interrupt = new Interrupt();
using var output =
    !Ranks.IsFirst ? TextWriter.Null : Console.IsOutputRedirected ? new StreamWriter(Console.OpenStandardOutput()) : Console.Out;
var error = Ranks.IsFirst ? Console.Error : TextWriter.Null;
return Tool.Run(args, new Terminal(output, error) { ShowsProgress = !Console.IsErrorRedirected, WatchForInterrupt = interrupt.Watch });
