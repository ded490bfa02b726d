"""Refusals from outside DRF's views, in the same shape as theirs."""

from django.http import JsonResponse

NOT_FOUND = "There is nothing at this address, or you are not a member of its project."


def refusal(status: int, code: str, message: str) -> JsonResponse:
    return JsonResponse({"code": code, "message": message}, status=status)
