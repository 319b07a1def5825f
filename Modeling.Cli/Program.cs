using Modeling.Cli;

return Tool.Run(args, new Terminal(Console.Out, Console.Error));
