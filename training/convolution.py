"""A dilated 3 by 3 convolution whose kernel's gradient is quick on a CPU.

Without AVX-512, PyTorch's own takes four times as long as the forward pass, and most of a training
step.
"""

from typing import Any

import torch
from torch import Tensor
from torch.nn import functional
from torch.nn.grad import conv2d_weight

Dilation = tuple[int, int]  # rows, columns


def _pixels(image: Tensor, dilation: Dilation) -> Tensor:
    """One row for each pixel, with zeros between the images' rows and between the images."""
    batch, channels, height, width = image.shape
    above = dilation[0] + 1
    padded = image.new_empty(batch, height + 2 * above, width + dilation[1], channels)
    padded[:, :above] = padded[:, -above:] = padded[:, :, width:] = 0
    padded[:, above:-above, :width] = image.permute(0, 2, 3, 1)
    return padded.flatten(0, 2)


def _kernel_gradient(image: Tensor, gradient: Tensor, dilation: Dilation) -> Tensor:
    """A tap is one offset into the list of pixels, so its gradient is one matrix product."""
    if torch.backends.cpu.get_cpu_capability() == "AVX512":
        shape = (gradient.shape[1], image.shape[1], 3, 3)
        own: Tensor = conv2d_weight(image, shape, gradient, 1, dilation, dilation)
        return own
    rows, columns = dilation
    down = rows * (image.shape[3] + columns)
    reach = down + columns
    inputs, outputs = _pixels(image, dilation), _pixels(gradient, dilation)[reach:-reach].T
    offsets = [row * down + column * columns for row in range(3) for column in range(3)]
    taps = [outputs @ inputs[offset : offset + outputs.shape[1]] for offset in offsets]
    return torch.stack(taps, dim=2).unflatten(2, (3, 3))


class _Convolution(torch.autograd.Function):
    @staticmethod
    def forward(
        context: Any, image: Tensor, kernel: Tensor, bias: Tensor, dilation: Dilation
    ) -> Tensor:
        context.save_for_backward(image, kernel)
        context.dilation = dilation
        return functional.conv2d(image, kernel, bias, 1, dilation, dilation)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, Tensor, Tensor, None]:
        (image, kernel), (gradient,), dilation = context.saved_tensors, gradients, context.dilation
        turned = kernel.flip(2, 3).transpose(0, 1)
        return (
            functional.conv2d(gradient, turned, None, 1, dilation, dilation),
            _kernel_gradient(image, gradient, dilation),
            gradient.permute(0, 2, 3, 1).flatten(0, 2).sum(dim=0),
            None,
        )


def convolved(image: Tensor, kernel: Tensor, bias: Tensor, dilation: Dilation) -> Tensor:
    """As `conv2d`, padded to keep the size of `image`: (batch, channels, rows, columns)."""
    result: Tensor = _Convolution.apply(image, kernel, bias, dilation)
    return result
