using System.Runtime.CompilerServices;

namespace Modeling.Tests.Support;

/// <summary>Turns the checker on, so that every test also checks the graph after each pass.</summary>
internal static class CheckEveryPass
{
    [ModuleInitializer]
    internal static void TurnOn() => Checker.IsOn = true;
}
