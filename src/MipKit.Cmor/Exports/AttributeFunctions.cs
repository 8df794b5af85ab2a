using System.Runtime.InteropServices;
using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using static MipKit.Cmor.Exports.Boundary;
using static MipKit.Cmor.Exports.CValues;

namespace MipKit.Cmor.Exports;

/// <summary>The functions of cmor.h that set and get attributes. Those that ask return 0 for yes.</summary>
internal static unsafe class AttributeFunctions
{
    private const int Absent = 1;

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_cur_dataset_attribute")]
    public static int SetOfDataset(byte* name, byte* value, int isOptional) =>
        Run(session =>
        {
            string key = Required(name, "The attribute's name");
            session.Input.Set(key, isOptional == 0 ? Required(value, key) : Optional(value) ?? "");
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_get_cur_dataset_attribute")]
    public static int GetOfDataset(byte* name, byte* value) =>
        Run(session => Put(session.Input.Get(Optional(name) ?? "") ?? throw Lacking("The dataset", name), value));

    [UnmanagedCallersOnly(EntryPoint = "cmor_has_cur_dataset_attribute")]
    public static int DatasetHas(byte* name) =>
        Answer(() => Boundary.Session.Input.Get(Optional(name) ?? "") is null ? Absent : Done);

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_variable_attribute")]
    public static int SetOfVariable(int id, byte* name, byte type, void* value) =>
        Run(session =>
        {
            NcAttribute attribute = Attribute(name, type, value);
            if (session.Quantity(id) is Term term)
            {
                term.Attributes.Add(attribute);
                return;
            }

            session.Unwritten(id).Set(attribute);
            if (attribute.Name is "valid_min" or "valid_max" or "valid_range")
            {
                session.Log.Warn(
                    $"{session.Variable(id)}: readers will take values beyond its {attribute.Name} as missing."
                );
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_get_variable_attribute")]
    public static int GetOfVariable(int id, byte* name, void* value) =>
        Run(session => Put(Find(session, id, name) ?? throw Lacking("The variable", name), value));

    [UnmanagedCallersOnly(EntryPoint = "cmor_get_variable_attribute_type")]
    public static int GetTypeOfVariable(int id, byte* name, byte* type) =>
        Run(session => *type = TypeOf(Find(session, id, name) ?? throw Lacking("The variable", name)));

    [UnmanagedCallersOnly(EntryPoint = "cmor_has_variable_attribute")]
    public static int VariableHas(int id, byte* name) =>
        Answer(() => Find(Boundary.Session, id, name) is null ? Absent : Done);

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_axis_attribute")]
    public static int SetOfAxis(int id, byte* name, byte type, void* value) =>
        Run(session =>
        {
            NcAttribute attribute = Attribute(name, type, value);
            if (attribute.Name is "units" or "calendar" or "bounds" or "positive" or "scale_factor" or "add_offset")
            {
                throw new MinorException($"An axis's {attribute.Name} cannot be set. It follows from the definition.");
            }

            session.Axis(id).Attributes.Add(attribute);
        });

    private static NcAttribute? Find(Session session, int id, byte* name) =>
        session.Quantity(id) is Variable variable
            ? variable.Get(Optional(name) ?? "")
            : session.Quantity(id).Attributes[Optional(name) ?? ""];

    private static MinorException Lacking(string owner, byte* name) =>
        new($"{owner} has no attribute '{Optional(name)}'. Ask first whether it has.");
}
