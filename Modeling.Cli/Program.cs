using Modeling.Cli;

using var interrupt = new Interrupt();
using var output = Console.IsOutputRedirected ? new StreamWriter(Console.OpenStandardOutput()) : Console.Out;
return Tool.Run(args, new Terminal(output, Console.Error) { ShowsProgress = !Console.IsErrorRedirected, WatchForInterrupt = interrupt.Watch });
