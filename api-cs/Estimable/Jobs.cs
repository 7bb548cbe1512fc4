using Estimable.Engine.Simulation;
using Microsoft.FSharp.Core;

namespace Estimable;

/// <summary>The engine's way of spreading jobs over threads, for C# delegates.</summary>
internal static class Jobs
{
    public static TResult[] Map<TWorkspace, TResult>(
        int threads,
        int count,
        Func<TWorkspace> workspace,
        Func<TWorkspace, int, TResult> job
    ) => Work.map(threads, count, FuncConvert.FromFunc(workspace), FuncConvert.FromFunc(job));
}
