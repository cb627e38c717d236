"""The activity model as a header: weights for the core's evaluator, and bytes for TFLite Micro."""

import numpy as np

from steadybeat.device.image import c_source
from steadybeat.models.activity import ActivityModel, parse_activity_model


def render(model: ActivityModel) -> str:
    # The board runs the file itself, so check that, and take the weights from it too.
    model = parse_activity_model(model.content, "to export")
    definitions = [
        c_source.array("float", "kActivityGain", model.gain),
        c_source.array("float", "kActivityOffset", model.offset),
    ]
    rows = []
    for index, layer in enumerate(model.layers):
        weights, bias = f"kActivityWeights{index}", f"kActivityBias{index}"
        definitions.append(c_source.array("int8_t", weights, layer.weights))
        definitions.append(c_source.array("int32_t", bias, layer.bias))
        outputs, inputs = layer.weights.shape
        rows.append(
            f"    {{{inputs}, {outputs}, {weights}, {bias}, {layer.multiplier}, {layer.shift}, "
            f"{layer.output_zero}, {layer.lowest_output}}},\n"
        )
    features = f"FeatureSet::k{model.features.name.capitalize()}"
    content = np.frombuffer(model.content, np.uint8)
    definitions += [
        f"constexpr DenseLayer kActivityLayers[] = {{\n{''.join(rows)}}};",
        f"constexpr ActivityInput kActivityInput = {{{features}, kActivityGain, kActivityOffset}};",
        "constexpr ActivityModel kActivityModel = "
        f"{{kActivityInput, kActivityLayers, {len(rows)}}};",
        "// The same network for TFLite Micro. Its one operator is FULLY_CONNECTED.\n"
        f"alignas(16) {c_source.array('uint8_t', 'kActivityFlatbuffer', content)}",
    ]
    return c_source.header(["core/activity/activity_classifier.h"], definitions)
