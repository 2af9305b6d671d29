namespace ModelDsl;

/// <summary>Marks a partial class as a model. The generator adds its solver and its derivatives.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ModelAttribute : Attribute;

/// <summary>Marks a <see cref="double"/> that is constant during a run. The instance's value is the one used.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class ParameterAttribute : Attribute;

/// <summary>Marks a continuous variable. States keep their declaration order, and start at the instance's values.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class StateAttribute : Attribute;

/// <summary>Marks a <see cref="bool"/> or an enum as discrete state: resets write it, equations read it.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class ModeAttribute : Attribute;

/// <summary>Marks the time of a forced model. A run starts at the instance's value.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class TimeAttribute : Attribute;
