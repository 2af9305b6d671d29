using System.Globalization;

namespace ModelDsl.IO;

/// <summary>The translator, the compiler and the generator recurse on a model's expressions, deeper than a usual stack allows.</summary>
internal static class LargeStack
{
    private const int Size = 256 << 20;

    public static T Run<T>(Func<T> work)
    {
        var task = new Task<T>(() =>
        {
            CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
            return work();
        });
        var thread = new Thread(() => task.RunSynchronously(TaskScheduler.Default), Size) { IsBackground = true };
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
