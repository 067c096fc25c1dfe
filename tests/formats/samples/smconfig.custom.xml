<configurations><config id="default"><modifications>
<mod id="Crotonyl-K" name="Crotonyl" type="variable" formula="C4 H4 O"><site aa="K"/></mod>
</modifications></config></configurations>
