return await HraElicit.Cli.CommandLine.RunAsync(args, Console.Out, Console.Error);
