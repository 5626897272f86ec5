// Written by `npx strapi-plugin-request-validator types`. Change validators.json, and run that again.
import "strapi-plugin-request-validator";

export type ApiAddressAddress = {
  city: string;
  country: string;
};

export type ApiUserSignup = {
  name: string;
  email: string;
  password: string;
  address?: ApiAddressAddress | "" | null;
};

export type ApiUserProfile = {
  name: string;
  email: string;
  address?: ApiAddressAddress | "" | null;
};

export type ApiUserAvatar = {
  avatar: unknown;
};

export type ApiAddressAddressInput = {
  city: string;
  country: string;
};

export type ApiUserSignupInput = {
  name: string;
  email: string;
  password: string;
  address?: ApiAddressAddressInput | "" | null;
};

export type ApiUserProfileInput = {
  name: string;
  email: string;
  address?: ApiAddressAddressInput | "" | null;
};

export type ApiUserAvatarInput = {
  avatar: unknown;
};

declare module "strapi-plugin-request-validator" {
  interface ValidatorTypes {
    "api.address.config.validators.address": ApiAddressAddress;
    "api.user.config.validators.signup": ApiUserSignup;
    "api.user.config.validators.profile": ApiUserProfile;
    "api.user.config.validators.avatar": ApiUserAvatar;
  }
  interface ValidatorInputTypes {
    "api.address.config.validators.address": ApiAddressAddressInput;
    "api.user.config.validators.signup": ApiUserSignupInput;
    "api.user.config.validators.profile": ApiUserProfileInput;
    "api.user.config.validators.avatar": ApiUserAvatarInput;
  }
}
