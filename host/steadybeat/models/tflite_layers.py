"""Reading a chain of int8 dense layers, and its metadata, out of a TFLite file."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import tflite
from numpy.typing import NDArray


class UnusableModelError(Exception):
    """Says what is wrong with the network, as a clause."""


@dataclass(frozen=True, eq=False)
class DenseLayer:
    """As DenseLayer in firmware/core/activity/dense_evaluator.h."""

    weights: NDArray[np.int8]
    bias: NDArray[np.int32]
    multiplier: int
    shift: int
    output_zero: int
    lowest_output: int


class Flatbuffer:
    """Damaged content makes the methods raise whatever the generated parser stumbles on."""

    def __init__(self, content: bytes) -> None:
        self._model = tflite.Model.GetRootAs(content)
        self._graph = self._model.Subgraphs(0)

    def metadata(self, name: str) -> bytes | None:
        for index in range(self._model.MetadataLength()):
            entry = self._model.Metadata(index)
            if entry.Name() == name.encode():
                return self._buffer(entry.Buffer())
        return None

    def input_quantisation(self) -> tuple[float, int]:
        """The input tensor's scale and zero point."""
        return _quantisation(self._graph.Tensors(self._graph.Inputs(0)))

    def layers(self) -> tuple[DenseLayer, ...]:
        layers = []
        flowing = self._graph.Inputs(0)
        for index in range(self._graph.OperatorsLength()):
            operator = self._graph.Operators(index)
            code = self._model.OperatorCodes(operator.OpcodeIndex()).BuiltinCode()
            if code != tflite.BuiltinOperator.FULLY_CONNECTED:
                name = tflite.utils.BUILTIN_OPCODE2NAME.get(code, code)
                raise UnusableModelError(f"it has the operator {name}, not dense layers alone")
            if operator.Inputs(0) != flowing:
                raise UnusableModelError("its layers do not form a chain")
            layers.append(self._layer(operator))
            flowing = operator.Outputs(0)
        if flowing != self._graph.Outputs(0):
            raise UnusableModelError("its layers do not form a chain")
        return tuple(layers)

    def _buffer(self, index: int) -> bytes:
        buffer = self._model.Buffers(index)
        return bytes(buffer.DataAsNumpy()) if buffer.DataLength() else b""

    def _layer(self, operator: Any) -> DenseLayer:
        kernel = self._graph.Tensors(operator.Inputs(1))
        input_scale, input_zero = _quantisation(self._graph.Tensors(operator.Inputs(0)))
        output_scale, output_zero = _quantisation(self._graph.Tensors(operator.Outputs(0)))
        weight_scale, weight_zero = _quantisation(kernel)
        if weight_zero:
            raise UnusableModelError("its weights are not symmetric about zero")
        weights = np.frombuffer(self._buffer(kernel.Buffer()), np.int8)
        weights = weights.reshape(kernel.Shape(0), kernel.Shape(1))

        bias = -input_zero * weights.sum(axis=1, dtype=np.int64)
        if operator.InputsLength() > 2 and operator.Inputs(2) >= 0:
            stored = self._graph.Tensors(operator.Inputs(2))
            bias += np.frombuffer(self._buffer(stored.Buffer()), "<i4")

        # The runtime takes this product in single precision and the quotient in double.
        multiplier, shift = _fixed_point(
            float(np.float32(input_scale * weight_scale)) / output_scale
        )
        lowest = output_zero if _has_relu(operator) else -128
        return DenseLayer(weights, bias.astype(np.int32), multiplier, shift, output_zero, lowest)


def _quantisation(tensor: Any) -> tuple[float, int]:
    parameters = tensor.Quantization()
    if tensor.Type() != tflite.TensorType.INT8 or not parameters or not parameters.ScaleLength():
        raise UnusableModelError("it is not quantised to int8")
    if parameters.ScaleLength() > 1:
        raise UnusableModelError(
            "its dense weights are quantised per channel, which the board's TFLite Micro "
            "silently miscomputes; it needs one scale per tensor"
        )
    scale, zero = float(parameters.Scale(0)), int(parameters.ZeroPoint(0))
    if not (1e-12 < scale < 1e12 and -128 <= zero <= 127):
        raise UnusableModelError("a tensor's scale or zero point is out of range")
    return scale, zero


def _has_relu(operator: Any) -> bool:
    table = operator.BuiltinOptions()
    if table is None:
        return False
    options = tflite.FullyConnectedOptions()
    options.Init(table.Bytes, table.Pos)
    activation = options.FusedActivationFunction()
    if activation not in (tflite.ActivationFunctionType.NONE, tflite.ActivationFunctionType.RELU):
        raise UnusableModelError("a layer has an activation other than ReLU")
    return bool(activation == tflite.ActivationFunctionType.RELU)


def _fixed_point(scale: float) -> tuple[int, int]:
    """`scale` as multiplier * 2 ** (shift - 31), rounded as the runtime rounds it."""
    fraction, shift = math.frexp(scale)
    multiplier = math.floor(fraction * 2**31 + 0.5)
    return (multiplier // 2, shift + 1) if multiplier == 2**31 else (multiplier, shift)
