using MipKit.Cmor.Definitions;
using MipKit.Cmor.Files;
using MipKit.Support;
using MipKit.Tables;
using Term = MipKit.Cmor.Definitions.Term;

namespace MipKit.Cmor;

/// <summary>All that a program has defined since <c>cmor_setup</c>, under the numbers by which it knows each.</summary>
internal sealed class Session(Settings settings, Log log)
{
    /// <summary>Grids are numbered downward from here, so that one can stand among the numbers of axes.</summary>
    private const int FirstGrid = -100;

    private readonly List<LoadedTable> tables = [];
    private readonly List<Axis> axes = [];
    private readonly List<Grid> grids = [];
    private readonly List<Quantity> quantities = [];
    private readonly OrderedDictionary<Variable, OpenFile> files = [];
    private LoadedTable? current;

    public Settings Settings => settings;

    public Log Log => log;

    public UserInput Input { get; } = new();

    public IReadOnlyList<Axis> Axes => axes;

    public IReadOnlyList<Grid> Grids => grids;

    public IReadOnlyList<Quantity> Quantities => quantities;

    /// <summary>The file that was completed last.</summary>
    public string LastPath { get; private set; } = "";

    public LoadedTable Table => current ?? throw new MipKitException("No table is loaded. Call load_table first.");

    public int LoadTable(string name)
    {
        string path = settings.Find(name) ?? throw settings.NotFound(name);
        int id = tables.FindIndex(table => table.Path == path);
        if (id < 0)
        {
            tables.Add(new(path, Input, settings));
            id = tables.Count - 1;
        }

        current = tables[id];
        return id;
    }

    public void SetTable(int id) => current = At(tables, id, "table", "load_table");

    public Axis Axis(int id) => At(axes, id, "axis", "axis");

    public Grid Grid(int id) => At(grids, FirstGrid - id, "grid", "grid");

    public Quantity Quantity(int id) => At(quantities, id, "variable", "variable or zfactor");

    public Variable Variable(int id) =>
        Quantity(id) as Variable
        ?? throw new MipKitException($"{Quantity(id)} is a formula term, for which this call is not supported.");

    /// <summary>A variable whose file has not been started, so that it can still be changed.</summary>
    public Variable Unwritten(int id) =>
        files.ContainsKey(Variable(id))
            ? throw new MinorException($"{Variable(id)} is being written. Make this call before its first write.")
            : Variable(id);

    /// <summary>The axes that a list of numbers stands for, with each grid's axes in its place.</summary>
    public Dimensions Dimensions(ReadOnlySpan<int> ids)
    {
        List<Axis> all = [];
        Grid? grid = null;
        foreach (int id in ids)
        {
            all.AddRange(id <= FirstGrid ? (grid = Grid(id)).Axes : [Axis(id)]);
        }

        return new(all, grid);
    }

    /// <summary>The current table's axis, else that of another loaded table, such as the table of grids.</summary>
    public AxisEntry AxisEntry(string key) =>
        tables.Prepend(Table).Select(table => table.Axis(key)).FirstOrDefault(axis => axis is not null)
        ?? throw new MipKitException(
            $"{Table.Path}: there is no axis '{key}'.{Spelling.Suggest(key, Table.AxisKeys)} "
                + "Correct the name, or load the table that has it."
        );

    public int Add(Axis axis) => Add(axes, axis);

    public int Add(Grid grid) => FirstGrid - Add(grids, grid);

    public int Add(Quantity quantity) => Add(quantities, quantity);

    /// <param name="host">The variable in whose file a formula term is stored.</param>
    public void Write(int id, int? host, Func<Delivery> read)
    {
        Quantity quantity = Quantity(id);
        Variable variable = host is { } number
            ? Variable(number)
            : quantity as Variable
                ?? throw new MipKitException($"{quantity} is a formula term. Name its variable in store_with.");
        variable.VerifyIsOpen();
        Delivery delivery = read();
        try
        {
            if (quantity == variable && files.GetValueOrDefault(variable) is { IsFull: true } full)
            {
                log.Object($"{variable} has no time axis, so this write replaces the earlier one. Write it once.");
                files.Remove(variable);
                full.Dispose();
            }

            if (!files.TryGetValue(variable, out OpenFile? file))
            {
                List<Term> terms = [.. quantities.OfType<Term>()];
                file = OpenFile.Start(this, variable, terms, quantity, delivery);
                files[variable] = file;
            }

            file.Write(quantity, delivery);
        }
        catch
        {
            Discard(variable);
            throw;
        }
    }

    /// <summary>Completes a variable's file, and returns its path; empty if nothing was written.</summary>
    /// <param name="preserves">The variable stays defined, and its next write starts another file.</param>
    public string Close(int id, bool preserves)
    {
        if (Quantity(id) is not Variable variable || variable.State == VariableState.Closed)
        {
            return (Quantity(id) as Variable)?.LastPath ?? "";
        }

        variable.VerifyIsOpen();
        string path = files.ContainsKey(variable) ? Complete(variable, preserves) : "";
        variable.State = preserves ? VariableState.Open : VariableState.Closed;
        if (path.Length == 0)
        {
            log.Warn($"{variable} is closed without a write, so it has no file.");
        }

        return path;
    }

    /// <summary>Completes every file that can be, and then tells of those that could not.</summary>
    public void CloseAll()
    {
        List<string> refusals = [];
        foreach (Variable variable in files.Keys.ToList())
        {
            try
            {
                Complete(variable, preserves: false);
                variable.State = VariableState.Closed;
            }
            catch (MipKitException refusal)
            {
                refusals.Add(refusal.Message);
            }
        }

        if (refusals.Count > 0)
        {
            throw new MipKitException(string.Join('\n', refusals));
        }
    }

    /// <summary>Removes the files that have not been completed, and returns a warning of it; null for none.</summary>
    public string? DiscardAll()
    {
        List<Variable> unclosed = [.. files.Keys];
        unclosed.ForEach(Discard);
        return unclosed.Count == 0
            ? null
            : $"No file was kept of {unclosed.Select(variable => $"{variable}").Listed()}, without a call of close.";
    }

    private static T At<T>(List<T> items, int index, string noun, string function) =>
        index >= 0 && index < items.Count
            ? items[index]
            : throw new MipKitException($"No {noun} has that id. Give one that {function} has returned since setup.");

    private static int Add<T>(List<T> items, T item)
    {
        items.Add(item);
        return items.Count - 1;
    }

    private string Complete(Variable variable, bool preserves)
    {
        try
        {
            LastPath = variable.LastPath = files[variable].Complete(preserves);
            files.Remove(variable);
            return LastPath;
        }
        catch
        {
            Discard(variable);
            throw;
        }
    }

    private void Discard(Variable variable)
    {
        if (files.Remove(variable, out OpenFile? file))
        {
            variable.State = VariableState.Failed;
            file.Dispose();
        }
    }
}
