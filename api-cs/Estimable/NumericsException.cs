namespace Estimable;

/// <summary>
/// The numerics failed before there was any result to return, as when a ranking needs a steady state and none is found.
/// The message says what was tried and what to change.
/// </summary>
public sealed class NumericsException : Exception
{
    internal NumericsException(string message)
        : base(message) { }
}
