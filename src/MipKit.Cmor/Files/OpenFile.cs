using System.Numerics;
using MipKit.Checking;
using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using MipKit.Writing;

namespace MipKit.Cmor.Files;

/// <summary>What one call of <c>cmor_write</c> brings.</summary>
/// <param name="Steps">Zero where the call does not say how many.</param>
/// <param name="Bounds">Two for each time.</param>
/// <param name="Suffix">In the append mode, the file to go on with.</param>
internal sealed record Delivery(CallerArray Values, int Steps, double[]? Times, double[]? Bounds, string? Suffix);

/// <summary>A variable's file, from its first write until it is closed.</summary>
internal sealed class OpenFile : IDisposable
{
    private readonly Variable variable;
    private readonly Log log;
    private readonly FileSetup setup;
    private readonly HashSet<Finding> told = [];
    private readonly List<double> times = [];
    private readonly Dictionary<string, int> termSteps = [];
    private AppendedFile file = null!;
    private IValueFeed feed = null!;
    private int steps;
    private bool hasEmptyWrite;

    private OpenFile(Variable variable, Log log, FileSetup setup) =>
        (this.variable, this.log, this.setup) = (variable, log, setup);

    /// <summary>It is a fixed field's, and has its values.</summary>
    public bool IsFull => Time is null && steps > 0;

    private Axis? Time => variable.Dimensions.Time;

    /// <param name="first">The quantity that is written first: the variable, or one of its terms.</param>
    public static OpenFile Start(
        Session session,
        Variable variable,
        List<Term> terms,
        Quantity first,
        Delivery delivery
    )
    {
        if (variable.NextStep >= variable.Dimensions.Time?.Length)
        {
            variable.NextStep = 0;
        }

        bool hasTimeBounds = (variable.Dimensions.Time?.Bounds ?? delivery.Bounds) is not null;
        FileSetup setup = Named(variable, () => new FileSetup(session, variable, terms, hasTimeBounds));
        OpenFile open = new(variable, session.Log, setup);
        NetCdfFile? earlier = open.Earlier(session.Settings, delivery.Suffix);
        try
        {
            bool isSingle = first == variable && delivery.Values.Type == 'f' && variable.Entry.Type == NcType.Float;
            open.feed = open.Explained<IValueFeed>(() =>
                isSingle ? open.Create<float>(earlier) : open.Create<double>(earlier)
            );
            session.Input.Written = new(open.file.Layout.Dataset.Header.Attributes);
            session.Input.Version = setup.Version;
            open.TellWarnings();
            return open;
        }
        catch
        {
            open.feed?.Dispose();
            earlier?.Dispose();
            throw;
        }
    }

    public void Write(Quantity quantity, Delivery delivery) =>
        Explained(() => quantity == variable ? WriteField(delivery) : WriteTerm(quantity, delivery));

    /// <summary>Returns the file's path.</summary>
    /// <param name="goesOn">The steps that remain of the time axis may follow in another file.</param>
    public string Complete(bool goesOn) =>
        Explained(() =>
        {
            SettleSteps(goesOn);
            SettleTerms();
            string path = feed.Complete();
            TellWarnings();
            return setup.AsGiven(path);
        });

    public void Dispose() => feed.Dispose();

    private static T Named<T>(Variable variable, Func<T> act)
    {
        try
        {
            return act();
        }
        catch (MipKitException refusal) when (refusal is not MinorException)
        {
            throw new MipKitException($"{variable}: {refusal.Message}", refusal);
        }
    }

    private static int StepsOf(Dimensions dimensions, Delivery delivery) =>
        dimensions.Time is null ? 1
        : delivery.Steps > 0 ? delivery.Steps
        : dimensions.Time.Length > 0 ? dimensions.Time.Length
        : throw new MipKitException("Nothing says how many steps are written. Give time_vals or ntimes_passed.");

    // An array may go on beyond the steps that are said to be passed, if time is its slowest dimension.
    private static long[] Strides(Dimensions dimensions, Delivery delivery, int count, string what)
    {
        CallerArray values = delivery.Values;
        long[] shape = dimensions.Shape(count);
        long held = (values.Length ?? 0) / Boxes.Length(dimensions.Shape(1));
        bool isTimeSlowest = dimensions.Axes.FirstOrDefault(axis => axis.IsTime || axis.Length > 1)?.IsTime == true;
        return values.StridesAs(shape)
            ?? (delivery.Steps > 0 && held > count && isTimeSlowest ? values.StridesAs(dimensions.Shape(held)) : null)
            ?? throw values.Misfit(shape, what);
    }

    private NetCdfFile? Earlier(Settings settings, string? suffix)
    {
        if (suffix is null)
        {
            return null;
        }

        if (settings.Appends && File.Exists(suffix) && Time is not null)
        {
            return NetCdfFile.Open(Path.GetFullPath(suffix));
        }

        log.Object(
            $"{variable}: file_suffix '{suffix}' has no effect, and a new file is started. "
                + "To go on with a file, give its path there, and CMOR_APPEND to setup."
        );
        return null;
    }

    private ValueFeed<T> Create<T>(NetCdfFile? earlier)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        AppendedInput input = new(setup.Described, AppendedInput.TypeOf<T>());
        file = new(setup.Options(), new(setup.Context, [input]), setup.Described, earlier, CancellationToken.None);
        return new(new(file, input, Environment.ProcessorCount, CancellationToken.None), variable);
    }

    // The planner's remedies are for a recipe, so its findings are told again in the terms of a program.
    private T Explained<T>(Func<T> act)
    {
        try
        {
            return Named(variable, act);
        }
        catch (MipKitException) when (setup.Context.Report.HasErrors)
        {
            List<Finding> errors = [.. setup.Context.Report.Findings.Where(each => each.Severity == Severity.Error)];
            string message = $"{variable}: {string.Join('\n', errors.Select(Leniency.Tell))}";
            throw errors.TrueForAll(Leniency.IsMinor) ? new MinorException(message) : new MipKitException(message);
        }
    }

    private void TellWarnings()
    {
        foreach (Finding finding in setup.Context.Report.Findings)
        {
            if (finding.Severity == Severity.Warning && told.Add(finding))
            {
                log.Warn($"{variable}: {Leniency.Tell(finding)}");
            }
        }
    }

    private int WriteField(Delivery delivery)
    {
        if (delivery is { Values.Length: 0, Steps: 0 })
        {
            hasEmptyWrite = true;
            return 0;
        }

        int count = StepsOf(variable.Dimensions, delivery);
        long[] strides = Strides(variable.Dimensions, delivery, count, "The data");
        AddTimes(delivery, count);
        feed.Append(AppendedInput.FieldName, delivery.Values, variable.Dimensions, strides, count);
        return count;
    }

    private void AddTimes(Delivery delivery, int count)
    {
        if (Time is null)
        {
            steps = 1;
            return;
        }

        (double[]? stamps, double[]? bounds) = (delivery.Times, delivery.Bounds);
        if (Time.Values is { } own)
        {
            (int first, int end) = (variable.NextStep, variable.NextStep + count);
            if (end > own.Length || (stamps is not null && !own.AsSpan(first, count).SequenceEqual(stamps)))
            {
                throw new MipKitException(
                    $"These {count} steps are not among the {own.Length - first} that remain of its time axis. "
                        + "Give the times either to axis or with each write, and ntimes_passed for part of them."
                );
            }

            (stamps, bounds, variable.NextStep) = (own[first..end], Time.Bounds?[(2 * first)..(2 * end)], end);
        }

        times.AddRange(
            stamps ?? throw new MipKitException("Its time axis has no values. Give time_vals with each write.")
        );
        for (int step = 0; step < count; step++)
        {
            file.Times!.Add(stamps[step], bounds is null ? [] : bounds.AsSpan(2 * step, 2));
        }

        steps += count;
    }

    private int WriteTerm(Quantity written, Delivery delivery)
    {
        string Spelling(Quantity each) =>
            $"{each.Units} {string.Join(' ', each.Dimensions.Axes.Select(axis => axis.Name))}";
        Term term = setup.Streamed.FirstOrDefault(each =>
            each.Name == (written as Term)?.Name && Spelling(each) == Spelling(written)
        )
            ?? throw new MipKitException(
                $"{written} is no formula term of its levels that awaits values. Check store_with, and call zfactor "
                    + "before the first write."
            );
        int count = StepsOf(written.Dimensions, delivery);
        int first = termSteps.GetValueOrDefault(term.Name);
        if (
            term.Dimensions.Time is not null
            && delivery.Times?.Zip(times.Skip(first)).Any(pair => pair.First != pair.Second) == true
        )
        {
            throw new MipKitException(
                $"The times of {term} are not those of its variable. Write the same steps of both."
            );
        }

        long[] strides = Strides(written.Dimensions, delivery, count, $"The data of {term}");
        feed.Append(term.Name, delivery.Values, written.Dimensions, strides, count);
        return termSteps[term.Name] = first + count;
    }

    private void SettleSteps(bool goesOn)
    {
        int announced = Time?.Values?.Length - variable.NextStep ?? 0;
        if (steps == 0 && hasEmptyWrite && announced > 0)
        {
            log.Object($"{variable} was given only empty arrays, so all its values are missing. Check their slices.");
            AddTimes(new(default, announced, null, null, null), announced);
            feed.AppendMissing(announced);
        }
        else if (steps == 0)
        {
            throw new MipKitException("None of its values has been written. Write them before it is closed.");
        }
        else if (announced > 0 && !goesOn)
        {
            log.Object($"{variable}: the last {announced} steps of its time axis were not written, and are left out.");
        }
    }

    private unsafe void SettleTerms()
    {
        foreach (Term term in setup.Streamed)
        {
            if (term.Values is { } values && !termSteps.ContainsKey(term.Name))
            {
                int first = Time?.Values is null ? 0 : variable.NextStep - steps;
                long[] shape = term.Dimensions.Shape(term.Dimensions.Time!.Length);
                long[] strides = Boxes.Strides(shape);
                long skipped = first * strides[term.Dimensions.Axes.ToList().FindIndex(axis => axis.IsTime)];
                int count = termSteps[term.Name] = Math.Min(steps, term.Dimensions.Time.Length - first);
                fixed (double* all = values)
                {
                    feed.Append(term.Name, new((nint)(all + skipped), 'd'), term.Dimensions, strides, count);
                }
            }

            int wanted = term.Dimensions.Time is null ? 1 : steps;
            if (termSteps.GetValueOrDefault(term.Name) is var written && written != wanted)
            {
                throw new MipKitException(
                    $"Its formula term {term} has {written} steps, but needs {wanted}. Write it with store_with."
                );
            }
        }
    }
}
